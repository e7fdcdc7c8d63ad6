#pragma once

#include <string>
#include <string_view>

#include "values/unicode.h"

namespace outrigger {

// Writes text as a JSON string, with its quotes. Bytes that are not UTF-8 are replaced.
inline std::string JsonText(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string json = "\"";
  for (const char character : RepairUtf8(text)) {
    const auto code = static_cast<unsigned char>(character);
    if (code < ' ') {
      json.append("\\u00").append({kDigits[code / 16], kDigits[code % 16]});
    } else {
      if (character == '"' || character == '\\') json += '\\';
      json += character;
    }
  }
  return json + '"';
}

}  // namespace outrigger
