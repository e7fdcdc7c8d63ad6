#include "platform/heap.h"

#include <cstdlib>
#include <cstring>

#include "platform/posix/huge-pages.h"

namespace outrigger {

void* AllocateZeroed(size_t size, size_t alignment) {
  void* memory = nullptr;
  if (alignment <= alignof(std::max_align_t)) {
    memory = std::calloc(size, 1);
  } else if (posix_memalign(&memory, alignment, size) == 0) {
    std::memset(memory, 0, size);
  }
  if (memory != nullptr) PreferHugePages(memory, size);
  return memory;
}

void FreeAllocation(void* memory, size_t /*alignment*/) { std::free(memory); }

// Only a contract for Windows has COM strings.
void* AllocateBstr(std::string_view /*bytes*/) { return nullptr; }
void FreeBstr(void* /*text*/) {}

}  // namespace outrigger
