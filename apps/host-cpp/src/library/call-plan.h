#pragma once

#include <span>
#include <vector>

#include "library/invoker.h"

namespace outrigger {

// What the host works out once about a signature, and then uses for every call with it.
struct CallPlan {
  // For one call of a variadic function, `extra` gives the types of the arguments in place of the `...`.
  CallPlan(const TypeTable& types, v1::Signature spec, const NativeType* receiver_class,
           std::span<const NativeType* const> extra = {});

  // Zeroed storage for the receiver and each parameter, with the constants filled in.
  std::span<void*> AllocateArguments(Scratch& scratch) const;

  // Whether the two signatures are the same apart from their parameters' names.
  [[nodiscard]] bool IsAlike(const CallPlan& other) const;

  // The position of the first parameter among the native arguments, which begin with any receiver.
  [[nodiscard]] size_t first() const { return receiver == nullptr ? 0 : 1; }
  [[nodiscard]] const v1::Parameter& parameter(size_t index) const;
  [[nodiscard]] v1::Role role(size_t index) const { return parameter(index).role(); }

  const v1::Signature signature;
  // The class whose pointer is passed first, or null.
  const NativeType* const receiver;
  const NativeType& result;
  const std::vector<const NativeType*> parameters;
  const Invoker invoker;
  // Whether there is no receiver, and each parameter is a number that the client sees. Such calls need
  // no handles and no copies, and setting up for those would cost more than all the rest.
  const bool takes_only_numbers = HasOnlyNumbers();
  // What to call. It is null if the plan is for a function type, or for a function that the library calls.
  void* function = nullptr;

 private:
  [[nodiscard]] bool HasOnlyNumbers() const;
};

}  // namespace outrigger
