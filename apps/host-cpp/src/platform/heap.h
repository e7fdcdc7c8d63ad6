#pragma once

#include <cstddef>
#include <string_view>

namespace outrigger {

// Zeroed memory from the heap that the library's `free` belongs to, since the library may take it
// over. Returns null if the system has no such memory.
void* AllocateZeroed(size_t size, size_t alignment);

// Frees what `AllocateZeroed` gave for this alignment.
void FreeAllocation(void* memory, size_t alignment);

// Makes a COM string of these bytes, which a library may free with `SysFreeString`. Returns null if
// the system has no such memory, or no COM.
void* AllocateBstr(std::string_view bytes);
void FreeBstr(void* text);

}  // namespace outrigger
