#pragma once

#include <span>
#include <vector>

#include "library/invoker.h"

namespace outrigger {

// All that can be worked out once about calls with one signature.
struct CallPlan {
  // `extra` is the types of a variadic call's further arguments.
  CallPlan(const Types& types, v1::Signature spec, const NativeType* receiver_class,
       std::span<const NativeType* const> extra = {});

  // Zeroed storage for the receiver and each parameter, with the constants filled in.
  std::span<void*> AllocateArguments(Scratch& scratch) const;

  // Whether the two differ in names alone, as two declarations of one function type may.
  [[nodiscard]] bool IsAlike(const CallPlan& other) const;

  // Where the parameters start among the native arguments.
  [[nodiscard]] size_t first() const { return receiver == nullptr ? 0 : 1; }
  [[nodiscard]] const v1::Parameter& parameter(size_t index) const;
  [[nodiscard]] v1::Role role(size_t index) const { return parameter(index).role(); }

  const v1::Signature signature;
  // The class whose pointer is passed first, or null.
  const NativeType* const receiver;
  const NativeType& result;
  const std::vector<const NativeType*> parameters;
  const Invoker invoker;
  // Null for a function type or a handler.
  void* function = nullptr;
};

}  // namespace outrigger
