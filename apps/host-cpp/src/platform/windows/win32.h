#pragma once

// Includes windows.h without the macros that would break standard C++, and converts between the
// host's UTF-8 and the UTF-16 that Windows takes.

#ifndef NOMINMAX
#define NOMINMAX
#endif
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif
#include <windows.h>

#include <bit>
#include <string>
#include <string_view>

namespace outrigger {

inline std::wstring ToWide(std::string_view text) {
  // No text has more UTF-16 code units than UTF-8 bytes.
  std::wstring wide(text.size(), L'\0');
  const auto size = static_cast<int>(text.size());
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size));
  return wide;
}

inline std::string ToUtf8(std::wstring_view wide) {
  std::string text(wide.size() * 3, '\0');
  text.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                                  static_cast<int>(text.size()), nullptr, nullptr));
  return text;
}

// A function that a module exports, or null.
template <typename Function>
Function* ExportOf(HMODULE module, const char* name) {
  return std::bit_cast<Function*>(GetProcAddress(module, name));
}

}  // namespace outrigger
