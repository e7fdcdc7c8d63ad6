#pragma once

#include <string>
#include <type_traits>

namespace outrigger {

// Appends a string as it is, and a number in decimal.
template <typename Part>
void AppendPart(std::string& text, const Part& part) {
  if constexpr (std::is_arithmetic_v<Part>) {
    text += std::to_string(part);
  } else {
    text += part;
  }
}

// Joins strings and integers into a message.
template <typename... Parts>
std::string Concat(const Parts&... parts) {
  std::string text;
  (AppendPart(text, parts), ...);
  return text;
}

}  // namespace outrigger
