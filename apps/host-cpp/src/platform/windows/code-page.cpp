#include "platform/code-page.h"

#include "platform/windows/win32.h"

namespace outrigger {

std::optional<std::string> CodePageToUtf8(std::string_view bytes, uint32_t code_page) {
  if (bytes.size() > INT32_MAX / 3) return std::nullopt;
  std::wstring wide(bytes.size(), L'\0');
  const auto size = static_cast<int>(bytes.size());
  wide.resize(MultiByteToWideChar(code_page, MB_ERR_INVALID_CHARS, bytes.data(), size, wide.data(), size));
  if (wide.empty() != bytes.empty()) return std::nullopt;
  return ToUtf8(wide);
}

std::optional<std::string> Utf8ToCodePage(std::string_view text, uint32_t code_page) {
  if (text.size() > INT32_MAX / 4) return std::nullopt;
  const std::wstring wide = ToWide(text);
  std::string bytes(wide.size() * 4, '\0');
  bytes.resize(WideCharToMultiByte(code_page, 0, wide.data(), static_cast<int>(wide.size()), bytes.data(),
                                   static_cast<int>(bytes.size()), nullptr, nullptr));
  // Windows puts a similar character, or a question mark, in place of one that the code page lacks.
  // Not every code page has a flag to prevent that, but converting back always shows it.
  if (CodePageToUtf8(bytes, code_page) != text) return std::nullopt;
  return bytes;
}

}  // namespace outrigger
