#pragma once

#include <optional>
#include <span>

#include "library/library.h"

namespace outrigger {

// What a `Length` in the contract may refer to: the call that a value is part of, and the struct
// that it lies in. Either may be missing.
struct LengthContext {
  const CallPlan* plan = nullptr;
  std::span<void*> arguments;
  // The call's result. It is null until the call has returned.
  const void* result = nullptr;
  // The type and the address of the struct.
  const NativeType* record = nullptr;
  const void* base = nullptr;

  // Returns the context for the fields of a struct in the same call.
  [[nodiscard]] LengthContext Inside(const NativeType& type, const void* address) const {
    return {plan, arguments, result, &type, address};
  }
  [[nodiscard]] void* argument(size_t parameter) const { return arguments[plan->first() + parameter]; }
};

// Whether a length states a count, as opposed to being unset or relying on a terminating zero.
inline bool HasExplicitCount(const v1::Length& length) {
  return length.source_case() != v1::Length::SOURCE_NOT_SET && !length.terminated();
}

// Returns the number of elements that a length states, times its factor and without its offset.
// Returns nothing if it states none, or refers to something that this context lacks.
std::optional<int64_t> EvaluateLength(Library& library, const v1::Length& length, const LengthContext& lengths);

// These return how many elements a length skips, and what its count is multiplied by.
int64_t OffsetOf(const v1::Length& length, const LengthContext& lengths);
int64_t FactorOf(const v1::Length& length, const LengthContext& lengths);

// Throws `Failure` unless the region holds this many elements.
void RequireRoom(Region region, uint64_t count, size_t element_size);

}  // namespace outrigger
