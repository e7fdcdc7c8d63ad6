#include "platform/allocator-hooks.h"

#include <stdexcept>

namespace outrigger {

void RestartWithAllocatorHooks(std::span<const std::string_view> /*arguments*/) {
  throw std::runtime_error("check is only for the native host for Linux");
}

// No host gets this far on Windows.
void SetAllocatorHooks(const AllocatorHooks& /*hooks*/) {}
UnhookedScope::UnhookedScope() = default;
UnhookedScope::~UnhookedScope() { static_cast<void>(outer_); }
CodeOwner OwnerOfCode(const void* /*address*/) { return CodeOwner::kLibrary; }
bool IsStaticMemory(const void* /*address*/) { return false; }
void ForEachLibraryRoot(const std::function<void(const void*, size_t)>& /*visit*/) {}

}  // namespace outrigger
