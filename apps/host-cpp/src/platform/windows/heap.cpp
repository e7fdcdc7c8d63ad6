#include "platform/heap.h"

#include "platform/windows/c-runtime.h"

// This needs windows.h before it.
#include <malloc.h>
#include <oleauto.h>

#include <cstring>

namespace outrigger {

// No `free` can take memory with more than the heap's own alignment, so that comes from the host's
// runtime. A library with no shared runtime gets the process's heap, which is the one that a statically
// linked runtime uses since Visual Studio 2012. Libraries are loaded before anything is allocated, so
// the choice of heap never changes between an allocation and its release.

void* AllocateZeroed(size_t size, size_t alignment) {
  if (alignment > MEMORY_ALLOCATION_ALIGNMENT) {
    void* memory = size > SIZE_MAX / 2 ? nullptr : _aligned_malloc(size, alignment);
    return memory == nullptr ? nullptr : std::memset(memory, 0, size);
  }
  const auto runtimes = CRuntime::OfLibraries();
  if (runtimes.empty()) return HeapAlloc(GetProcessHeap(), HEAP_ZERO_MEMORY, size);
  return runtimes.front().allocate_zeroed(size, 1);
}

void FreeAllocation(void* memory, size_t alignment) {
  if (alignment > MEMORY_ALLOCATION_ALIGNMENT) return _aligned_free(memory);
  const auto runtimes = CRuntime::OfLibraries();
  if (!runtimes.empty()) return runtimes.front().free(memory);
  HeapFree(GetProcessHeap(), 0, memory);
}

void* AllocateBstr(std::string_view bytes) {
  return bytes.size() > INT32_MAX ? nullptr : SysAllocStringByteLen(bytes.data(), bytes.size());
}

void FreeBstr(void* text) { SysFreeString(static_cast<BSTR>(text)); }

}  // namespace outrigger
