#pragma once

#include <optional>
#include <span>

#include "library/library.h"

namespace outrigger {

// What a `Length` may refer to: the call that a value is part of, and the struct that it lies in.
struct Surroundings {
  const CallPlan* plan = nullptr;
  std::span<void*> arguments;
  // Null until the call has returned.
  const void* result = nullptr;
  const NativeType* record = nullptr;
  const void* base = nullptr;

  [[nodiscard]] Surroundings Inside(const NativeType& type, const void* address) const {
    return {plan, arguments, result, &type, address};
  }
  [[nodiscard]] void* argument(size_t parameter) const { return arguments[plan->first() + parameter]; }
};

// The count, with its factor but not its offset. Nothing if it is unset, terminated, or not known here.
std::optional<int64_t> EvaluateLength(Library& library, const v1::Length& length, const Surroundings& around);

// The length's offset or factor, in elements.
int64_t OffsetOf(const v1::Length& length, const Surroundings& around);
int64_t FactorOf(const v1::Length& length, const Surroundings& around);

// Throws unless the region holds this many elements.
void RequireRoom(Region region, size_t count, size_t element_size);

}  // namespace outrigger
