#pragma once

#include "marshalling/outbound.h"
#include "session/session.h"

namespace outrigger {

// A running call, and the result that is being made for it.
struct Exchange {
  Session& session;
  const v1::Call& call;
  Attachments& attachments;
  v1::Result& result;
  Outbound& outbound;

  // For an operation that takes exactly one.
  [[nodiscard]] const v1::Value& argument() const {
    if (call.arguments_size() != 1)
      throw Failure::Invalid(Concat("expected 1 argument, but got ", call.arguments_size()));
    return call.arguments(0);
  }
};

}  // namespace outrigger
