// The allocator of a host that checks: glibc's, with hooks. It is a library of its own, which the host
// preloads, because only then do the C library's own allocations come here too.
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <cstring>

#include "platform/allocator-hooks.h"

extern "C" {
void* __libc_calloc(size_t count, size_t size);
void* __libc_memalign(size_t alignment, size_t size);
void __libc_free(void* block);
}

namespace {

// glibc's own pointers lead into the last bytes of a block, where they would hide a leak.
constexpr size_t kBlockPadding = 16;

std::atomic<const outrigger::AllocatorHooks*> installed_hooks = nullptr;
__attribute__((tls_model("initial-exec"))) thread_local bool is_unhooked = false;

// Runs `use` with the hooks, unless there are none or they are running already.
template <typename Use>
void WithHooks(Use use) {
  const outrigger::AllocatorHooks* hooks = installed_hooks;
  if (hooks == nullptr || is_unhooked) return;
  const int error = errno;
  is_unhooked = true;
  use(*hooks);
  is_unhooked = false;
  errno = error;
}

// Blocks are zeroed, since a stale pointer in one would hide a leak too.
void* AllocateHooked(size_t size, size_t alignment, const void* caller) {
  const size_t padded = std::min(size, SIZE_MAX - kBlockPadding) + kBlockPadding;
  void* block = alignment == 0 ? __libc_calloc(padded, 1) : __libc_memalign(alignment, padded);
  if (block == nullptr) return nullptr;
  if (alignment != 0) std::memset(block, 0, size);
  WithHooks([&](const auto& hooks) { hooks.on_allocate(block, size, caller); });
  return block;
}

void* ReallocateHooked(void* block, size_t size, const void* caller) {
  if (block == nullptr) return AllocateHooked(size, 0, caller);
  size_t old_size = SIZE_MAX;
  WithHooks([&](const auto& hooks) { old_size = hooks.size_of(block); });
  void* moved = size == 0 ? nullptr : AllocateHooked(size, 0, caller);
  if (moved == nullptr && size != 0) return nullptr;
  if (old_size == SIZE_MAX) old_size = malloc_usable_size(block);
  if (moved != nullptr) std::memcpy(moved, block, std::min(size, old_size));
  free(block);
  return moved;
}

size_t ProductOrMost(size_t count, size_t size) {
  size_t product = 0;
  return __builtin_mul_overflow(count, size, &product) ? SIZE_MAX : product;
}

}  // namespace

#pragma GCC visibility push(default)
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved ones.
extern "C" {

void outrigger_set_allocator_hooks(const outrigger::AllocatorHooks* hooks) { installed_hooks = hooks; }
bool* outrigger_unhooked_flag() { return &is_unhooked; }

void* malloc(size_t size) noexcept { return AllocateHooked(size, 0, __builtin_return_address(0)); }

void* calloc(size_t count, size_t size) noexcept {
  return AllocateHooked(ProductOrMost(count, size), 0, __builtin_return_address(0));
}

void* realloc(void* block, size_t size) noexcept { return ReallocateHooked(block, size, __builtin_return_address(0)); }

void* reallocarray(void* block, size_t count, size_t size) noexcept {
  return ReallocateHooked(block, ProductOrMost(count, size), __builtin_return_address(0));
}

void* memalign(size_t alignment, size_t size) noexcept {
  return AllocateHooked(size, alignment, __builtin_return_address(0));
}

void* aligned_alloc(size_t alignment, size_t size) noexcept {
  return AllocateHooked(size, alignment, __builtin_return_address(0));
}

void* valloc(size_t size) noexcept { return AllocateHooked(size, getpagesize(), __builtin_return_address(0)); }

int posix_memalign(void** block, size_t alignment, size_t size) noexcept {
  if (alignment < sizeof(void*) || (alignment & (alignment - 1)) != 0) return EINVAL;
  *block = AllocateHooked(size, alignment, __builtin_return_address(0));
  return *block == nullptr ? ENOMEM : 0;
}

void free(void* block) noexcept {
  if (block == nullptr) return;
  bool frees_now = true;
  WithHooks([&](const auto& hooks) { frees_now = hooks.on_free(block); });
  if (frees_now) __libc_free(block);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
#pragma GCC visibility pop
