#pragma once

#include "callbacks/closure.h"
#include "marshalling/reader.h"

namespace outrigger {

// The values of one invocation of a callback, both ways. Methods throw `Failure`.
class CallbackArguments {
 public:
  CallbackArguments(Session& session, const NativeCall& call, v1::Invoke& invoke);
  CallbackArguments(const CallbackArguments&) = delete;
  CallbackArguments& operator=(const CallbackArguments&) = delete;
  // Ends the handles that were lent.
  ~CallbackArguments();

  void Send(const v1::HostMessage& message);
  // Writes the result and the updates.
  void Apply(Invocations::Answer& answer);

 private:
  void KeepAnswer(Inbound& inbound);

  Session& session_;
  const NativeCall& call_;
  Outbound outbound_;
  Reader reader_;
  std::vector<ObjectRef> lent_;
};

}  // namespace outrigger
