#pragma once

#include "marshalling/receiver.h"
#include "session/exchange.h"

namespace outrigger {

// A native function, and what the contract says of calling it.
struct Callee {
  const CallPlan* plan;
  void* function;
  // The default instance for a bare function pointer.
  const v1::Member* member;
  Receiver receiver;
  // It stores its argument, as a setter does.
  bool assigns = false;
};

// Calls it with the exchange's arguments, and fills in the result. Throws `Failure`.
void CallFunction(const Exchange& exchange, const Callee& callee);

}  // namespace outrigger
