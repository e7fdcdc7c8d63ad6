#include "platform/pages.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "platform/posix/huge-pages.h"

namespace outrigger {

size_t PageSize() {
  static const auto size = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  return size;
}

// The guard is wide, so that a loop over the rows of an image does not step over it.
size_t GuardSize() { return std::max(PageSize(), size_t{64} << 10U); }

size_t MostGuardedMappings() {
  size_t allowed = 0;
  if (!(std::ifstream("/proc/sys/vm/max_map_count") >> allowed)) allowed = 65530;
  // The pages and their guard count as two, so this takes a quarter.
  return std::min<size_t>(allowed / 8, 8192);
}

void* MapGuarded(size_t bytes) {
  void* pages = mmap(nullptr, bytes + GuardSize(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) return nullptr;
  if (mprotect(pages, bytes, PROT_READ | PROT_WRITE) != 0) {
    UnmapGuarded(pages, bytes);
    return nullptr;
  }
  PreferHugePages(pages, bytes);
  return pages;
}

void UnmapGuarded(void* pages, size_t bytes) { munmap(pages, bytes + GuardSize()); }

bool SetAccessible(void* pages, size_t bytes, bool accessible) {
  return mprotect(pages, bytes, accessible ? PROT_READ | PROT_WRITE : PROT_NONE) == 0;
}

}  // namespace outrigger
