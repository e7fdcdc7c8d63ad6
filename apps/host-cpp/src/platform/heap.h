#pragma once

#include <cstddef>

namespace outrigger {

// Zeroed memory from the heap that the library's `free` belongs to, since the library may take it
// over. Returns null if the system has no such memory.
void* AllocateZeroed(size_t size, size_t alignment);

// Frees what `AllocateZeroed` gave.
void FreeAllocation(void* memory);

}  // namespace outrigger
