#pragma once

#include <cstddef>

namespace outrigger {

// Fills memory with bytes that are fit for a secret. Throws `std::system_error` if there are none.
void FillRandom(void* memory, size_t size);

}  // namespace outrigger
