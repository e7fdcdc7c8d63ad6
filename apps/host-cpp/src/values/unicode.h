#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace outrigger {

// These functions take text as raw bytes. `unit_size` is 1 for UTF-8, 2 for UTF-16 and 4 for UTF-32.
//
// A library's narrow text need not be UTF-8, and must still survive a round trip. So a stray byte stands
// for the lone surrogate U+DC00 plus that byte, as `FORMAT_UTF8` in value.proto says.

// Whether the text has no stray byte, no lone surrogate and no code point beyond U+10FFFF.
bool IsValidUnicode(std::string_view text, size_t unit_size);

// Converts between encodings. Gives nothing if the text has a code point that the other cannot hold.
std::optional<std::string> Transcode(std::string_view text, size_t from_unit_size, size_t to_unit_size);

// Replaces each stray byte with U+FFFD, since a protobuf string must be valid UTF-8.
std::string RepairUtf8(std::string_view text);

}  // namespace outrigger
