#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string_view>

namespace outrigger {

// What the process's allocator tells a host that checks. It does not tell of what these do themselves.
struct AllocatorHooks {
  // `caller` is the code that asked for the block.
  void (*on_allocate)(void* block, size_t size, const void* caller);
  // Returns true to have the block freed now.
  bool (*on_free)(void* block);
  // Returns how many bytes `realloc` may copy from a block, or `SIZE_MAX` to ask the allocator.
  size_t (*size_of)(void* block);
};

// Starts the host again in the same process, with an allocator that has hooks. It returns at once if that
// has been done. Throws `std::runtime_error` where it cannot be done. No other thread may be running.
void RestartWithAllocatorHooks(std::span<const std::string_view> arguments);

// `hooks` must live as long as the host.
void SetAllocatorHooks(const AllocatorHooks& hooks);

// Keeps the hooks from hearing of the calling thread's allocations, while it lives.
class UnhookedScope {
 public:
  UnhookedScope();
  UnhookedScope(const UnhookedScope&) = delete;
  UnhookedScope& operator=(const UnhookedScope&) = delete;
  ~UnhookedScope();

 private:
  bool outer_ = false;
};

// Whose code an address lies in.
enum class CodeOwner : unsigned char { kHost, kLoader, kLibrary };
CodeOwner OwnerOfCode(const void* address);

// Whether an address lies in the code or the static data of a loaded file.
bool IsStaticMemory(const void* address);

// Visits the memory in which libraries keep pointers for good: their variables, and the calling thread's own.
void ForEachLibraryRoot(const std::function<void(const void* start, size_t size)>& visit);

}  // namespace outrigger
