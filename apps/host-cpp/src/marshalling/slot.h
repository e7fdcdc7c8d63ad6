#pragma once

#include <optional>

#include "library/types.h"
#include "values/memory.h"

namespace outrigger {

// Writable memory in the arguments of a call or a callback. When the callee has returned, the
// memory's new value goes back to the caller in an `Update` with the same number.
struct Slot {
  uint32_t number;
  const NativeType* type;
  Region region;
  // Set if the memory is an array. `type` is then the type of its elements.
  std::optional<size_t> count;
  // For a cell that came with a handle in it, the address that it held.
  void* original_address = nullptr;
};

}  // namespace outrigger
