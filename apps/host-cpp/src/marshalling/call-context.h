#pragma once

#include "marshalling/encode-context.h"
#include "marshalling/marshal-context.h"
#include "protocol/attachments.h"

namespace outrigger {

// One running call: the client's request, and the result that is being made for it.
struct CallContext {
  const MarshalContext& marshal;
  const v1::Call& call;
  Attachments& attachments;
  v1::Result& result;
  // The handles and large values that go with the result.
  EncodeContext& encoding;

  // Returns the argument of an operation that takes exactly one. Throws `Failure` otherwise.
  [[nodiscard]] const v1::Value& argument() const {
    if (call.arguments_size() != 1) {
      throw Failure::Invalid(Concat("expected 1 argument, but got ", call.arguments_size()));
    }
    return call.arguments(0);
  }
};

}  // namespace outrigger
