#pragma once

#include <string>
#include <vector>

namespace outrigger {

// Loads files with the symbol bindings of a program that is linked against them: they see each other in
// any order, and their own symbols win over the C library's. The one exception is the allocator. The C
// library has used the process's already, and frees and hands out memory that must come from the same one.
//
// If this fails, nothing is loaded.
void LoadLinkGroup(const std::vector<std::string>& files);

// Whether a symbol is `malloc`, `free`, or one of their kin.
bool IsAllocatorFunction(const std::string& symbol);

// Whether a loaded library has a `malloc` of its own, and was linked so that nothing can replace it.
bool UsesPrivateAllocator(void* library);

// Whether a sanitizer's run-time library is loaded. It must see every call to the C library.
bool IsSanitized();

}  // namespace outrigger
