#pragma once

#include "marshalling/call-context.h"
#include "objects/receiver.h"

namespace outrigger {

// A native function, with what the contract says about calling it.
struct Callee {
  const CallPlan* plan;
  void* function;
  // For a bare function pointer, which has no member, this is the default instance.
  const v1::Member* member;
  Receiver receiver;
  // Whether the function stores its argument, as a setter does.
  bool assigns = false;
};

// Decodes the call's arguments, calls the function, and encodes the result. Throws `Failure`.
void CallFunction(const CallContext& context, Callee callee);

}  // namespace outrigger
