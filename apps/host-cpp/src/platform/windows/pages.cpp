#include "platform/pages.h"

#include "platform/windows/win32.h"

namespace outrigger {

size_t PageSize() { return 4096; }

// Windows reserves 64 KiB at a time, so one page and its guard fill one reservation.
size_t GuardSize() { return (size_t{64} << 10U) - PageSize(); }

// A 32-bit process has only 2 GiB of addresses, of which small mappings then take 64 MiB.
size_t MostGuardedMappings() { return sizeof(void*) == 4 ? 1024 : 8192; }

void* MapGuarded(size_t bytes) {
  void* pages = VirtualAlloc(nullptr, bytes + GuardSize(), MEM_RESERVE, PAGE_NOACCESS);
  if (pages == nullptr || VirtualAlloc(pages, bytes, MEM_COMMIT, PAGE_READWRITE) != nullptr) return pages;
  UnmapGuarded(pages, bytes);
  return nullptr;
}

void UnmapGuarded(void* pages, size_t /*bytes*/) { VirtualFree(pages, 0, MEM_RELEASE); }

bool SetAccessible(void* pages, size_t bytes, bool accessible) {
  DWORD before = 0;
  return VirtualProtect(pages, bytes, accessible ? PAGE_READWRITE : PAGE_NOACCESS, &before) != 0;
}

}  // namespace outrigger
