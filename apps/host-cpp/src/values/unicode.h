#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace outrigger {

// Text is bytes here, in code units of 1, 2 or 4 bytes. A byte that is not UTF-8 stands for the lone
// surrogate U+DC00 plus that byte, as `FORMAT_UTF8` says.

bool IsValidUnicode(std::string_view text, size_t unit_size);

// Nothing when the text holds a code point that the other encoding cannot.
std::optional<std::string> Transcode(std::string_view text, size_t from_unit_size, size_t to_unit_size);

// Replaces stray bytes, which a protobuf string may not hold.
std::string RepairUtf8(std::string_view text);

}  // namespace outrigger
