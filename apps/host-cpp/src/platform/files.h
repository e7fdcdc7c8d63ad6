#pragma once

#include <string>
#include <string_view>

namespace outrigger {

// Safe in a signal handler. It gives up silently, since there is nowhere left to report to.
void WriteAll(int descriptor, std::string_view bytes);

// Fewer bytes only if the input ends first.
std::string ReadUpTo(int descriptor, size_t most);

// Throws `std::runtime_error`, naming the setting that gave the path.
std::string ReadFile(const std::string& path, std::string_view setting);

}  // namespace outrigger
