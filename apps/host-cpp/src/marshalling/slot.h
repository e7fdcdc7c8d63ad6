#pragma once

#include <optional>
#include <unordered_map>

#include "library/types.h"
#include "values/buffer.h"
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
  // In a call, the parameter that it came in.
  uint32_t parameter = 0;
  // For small bytes inside another value, what they were. They go back only if they have changed.
  std::optional<std::string_view> original_bytes;
};

// The copy of a value that the client sent inside another. A pointer to it is sent back as an `Echo`.
struct EchoSource {
  uint32_t slot;
  // Whether a pointer to the middle of it counts too.
  bool is_writable_bulk;
};
using EchoSources = std::unordered_map<const Buffer*, EchoSource>;

}  // namespace outrigger
