#include "platform/code-page.h"

#include <iconv.h>
#include <langinfo.h>

#include <bit>

namespace outrigger {

namespace {

// The name by which iconv knows a Windows code page.
std::string IconvNameOf(uint32_t code_page) {
  constexpr uint32_t kIsoBase = 28590;
  // The system's ANSI and OEM code pages are both the locale's encoding here.
  if (code_page <= 1) return nl_langinfo(CODESET);
  if (code_page > kIsoBase && code_page <= kIsoBase + 16) return "ISO-8859-" + std::to_string(code_page - kIsoBase);
  switch (code_page) {
    case 20127: return "ASCII";
    case 20866: return "KOI8-R";
    case 54936: return "GB18030";
    default: return "CP" + std::to_string(code_page);
  }
}

std::optional<std::string> ConvertWithIconv(std::string input, const std::string& from, const std::string& to) {
  iconv_t converter = iconv_open(to.c_str(), from.c_str());
  if (std::bit_cast<intptr_t>(converter) == -1) return std::nullopt;
  // No character takes more than four bytes, in any of these encodings.
  std::string output(input.size() * 4, '\0');
  char* next_input = input.data();
  char* next_output = output.data();
  size_t input_left = input.size();
  size_t output_left = output.size();
  // Any other result is an error, or counts characters that were only approximated. The second call
  // writes a last character that was held back to see whether an accent follows.
  const bool exact = iconv(converter, &next_input, &input_left, &next_output, &output_left) == 0 &&
                     iconv(converter, nullptr, nullptr, &next_output, &output_left) == 0;
  iconv_close(converter);
  if (!exact) return std::nullopt;
  output.resize(output.size() - output_left);
  return output;
}

}  // namespace

std::optional<std::string> CodePageToUtf8(std::string_view bytes, uint32_t code_page) {
  return ConvertWithIconv(std::string(bytes), IconvNameOf(code_page), "UTF-8");
}

std::optional<std::string> Utf8ToCodePage(std::string_view text, uint32_t code_page) {
  return ConvertWithIconv(std::string(text), "UTF-8", IconvNameOf(code_page));
}

}  // namespace outrigger
