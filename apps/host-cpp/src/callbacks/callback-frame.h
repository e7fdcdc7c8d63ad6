#pragma once

#include "callbacks/client-link.h"
#include "callbacks/closure.h"
#include "marshalling/decode-context.h"
#include "marshalling/encoder.h"

namespace outrigger {

// Marshals one invocation of a callback: it encodes the library's arguments for the client, and
// decodes the client's answer for the library. The constructor and the methods throw `Failure`.
class CallbackFrame {
 public:
  // Encodes the arguments into `invoke`.
  CallbackFrame(ClientLink& client, const NativeCall& call, v1::Invoke& invoke);
  CallbackFrame(const CallbackFrame&) = delete;
  CallbackFrame& operator=(const CallbackFrame&) = delete;
  // Ends the handles that were only lent for this invocation.
  ~CallbackFrame();

  // Sends the message that contains `invoke`.
  void Send(const v1::HostMessage& message);
  // Writes the callback's result, and its changes to the arguments, to the library's memory.
  // `in_progress` is the id of the call that the invocation belongs to, or 0.
  void ApplyAnswer(InvocationTable::Answer& answer, uint32_t in_progress);

 private:
  // Keeps alive whatever the decoded answer points to, and hands over what the library takes.
  void KeepAnswerAlive(DecodeContext& decoding, uint32_t in_progress);

  ClientLink& client_;
  const MarshalContext& marshal_;
  const NativeCall& call_;
  EncodeContext encoding_;
  Encoder encoder_;
  std::vector<ObjectRef> lent_;
};

}  // namespace outrigger
