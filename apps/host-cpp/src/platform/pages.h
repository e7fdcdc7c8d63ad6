#pragma once

#include <cstddef>

namespace outrigger {

size_t PageSize();

// How many bytes after a guarded mapping fault when they are touched.
size_t GuardSize();

// How many guarded mappings the host may have, leaving the library most of what the system allows.
size_t MostGuardedMappings();

// Maps whole pages of zeros, followed by a guard. Returns null if the system refuses.
void* MapGuarded(size_t bytes);
void UnmapGuarded(void* pages, size_t bytes);

// Makes pages fault when they are touched, or usable again. Their content stays. Returns false if the system
// refuses.
bool SetAccessible(void* pages, size_t bytes, bool accessible);

}  // namespace outrigger
