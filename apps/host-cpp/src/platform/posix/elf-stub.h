#pragma once

#include <string>
#include <utility>
#include <vector>

namespace outrigger {

// Writes a shared library that has no code. It only depends on the `needed` files, in order, and gives
// each of the `symbols` a fixed address.
std::string WriteElfStub(const std::vector<std::string>& needed,
                         const std::vector<std::pair<std::string, void*>>& symbols);

}  // namespace outrigger
