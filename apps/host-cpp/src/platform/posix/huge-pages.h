#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace outrigger {

// With small pages, the page faults cost more than the copy that fills a large buffer.
inline void PreferHugePages(void* memory, size_t size) {
  constexpr size_t kHugePage = size_t{2} << 20U;
  if (size < 2 * kHugePage) return;
  std::align(kHugePage, kHugePage, memory, size);
  madvise(memory, size / kHugePage * kHugePage, MADV_HUGEPAGE);
}

}  // namespace outrigger
