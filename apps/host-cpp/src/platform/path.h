#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace outrigger {

// The host's text is UTF-8. A path that is made straight from a `std::string` takes it for another
// encoding on Windows, and so garbles any name that is not ASCII.
inline std::filesystem::path PathFromUtf8(std::string_view text) { return std::u8string(text.begin(), text.end()); }

}  // namespace outrigger
