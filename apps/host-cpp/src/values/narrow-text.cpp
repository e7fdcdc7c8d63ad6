#include "values/narrow-text.h"

#include <stdexcept>

#include "platform/code-page.h"
#include "values/failure.h"
#include "values/memory.h"
#include "values/unicode.h"

namespace outrigger {

namespace {

// A stray byte travels as this code unit plus its value.
constexpr char16_t kStrayByteBase = 0xDC00;

// Converts text that has no stray byte. Nothing if that cannot be done exactly.
std::optional<std::string> Utf16ToCodePage(std::string_view units, uint32_t code_page) {
  if (!IsValidUnicode(units, 2)) return std::nullopt;
  return Utf8ToCodePage(*Transcode(units, 2, 1), code_page);
}

}  // namespace

void NarrowText::SetCodePage(uint32_t code_page) {
  if (code_page != kUtf8 && !Utf8ToCodePage("a", code_page)) {
    throw std::runtime_error(Concat("this system has no code page ", code_page, ". Correct the encoding option"));
  }
  code_page_ = code_page;
}

std::string NarrowText::ToUtf16(std::string_view bytes) {
  if (const auto text = CodePageToUtf8(bytes, code_page_)) return *Transcode(*text, 1, 2);
  // There is no telling where the characters of invalid text begin, so only its ASCII is read.
  std::string units;
  for (const char byte : bytes) {
    const auto code = static_cast<unsigned char>(byte);
    const auto unit = static_cast<char16_t>(code < 0x80 ? code : kStrayByteBase + code);
    units += BytesAt(&unit, sizeof unit);
  }
  return units;
}

std::string NarrowText::FromUtf16(std::string_view units) {
  std::string bytes;
  // The text is converted in runs, each of which ends before a stray byte.
  size_t run_start = 0;
  const auto convert_run = [&](size_t end) {
    const auto run = Utf16ToCodePage(units.substr(run_start, end - run_start), code_page_);
    if (!run) {
      throw Failure::Expected(Concat("text that code page ", code_page_, " can hold (see the encoding option)"),
                              "a string with a character that it lacks");
    }
    bytes += *run;
  };
  bool follows_high_surrogate = false;
  for (size_t position = 0; position < units.size(); position += 2) {
    const auto unit = Load<char16_t>(&units[position]);
    if (!follows_high_surrogate && unit >= kStrayByteBase + 0x80 && unit <= kStrayByteBase + 0xFF) {
      convert_run(position);
      bytes += static_cast<char>(unit - kStrayByteBase);
      run_start = position + 2;
    }
    follows_high_surrogate = unit >= 0xD800 && unit < 0xDC00;
  }
  convert_run(units.size());
  return bytes;
}

}  // namespace outrigger
