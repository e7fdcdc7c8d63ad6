#include "values/unicode.h"

#include <array>

#include "values/memory.h"

namespace outrigger {
namespace {

constexpr char32_t kLastCodePoint = 0x10FFFF;
constexpr char32_t kReplacement = 0xFFFD;
constexpr char32_t kFirstHigh = 0xD800;
constexpr char32_t kFirstLow = 0xDC00;
constexpr char32_t kFirstAstral = 0x10000;

bool IsSurrogate(char32_t point) { return point >= kFirstHigh && point < 0xE000; }

// Each `Take` function removes one code point from the front of the text, and returns it.
char32_t TakeUtf8(std::string_view& text) {
  constexpr std::array<char32_t, 5> kLeastOfLength{0, 0, 0x80, 0x800, kFirstAstral};
  const auto lead = static_cast<uint8_t>(text.front());
  const auto length = static_cast<size_t>(std::countl_one(lead));
  if (length >= 2 && length <= 4 && length <= text.size()) {
    char32_t point = lead & (0x7FU >> length);
    size_t used = 1;
    for (; used < length && (static_cast<uint8_t>(text[used]) & 0xC0U) == 0x80; ++used) {
      point = point << 6U | (static_cast<uint8_t>(text[used]) & 0x3FU);
    }
    if (used == length && point >= kLeastOfLength.at(length) && point <= kLastCodePoint && !IsSurrogate(point)) {
      text.remove_prefix(length);
      return point;
    }
  }
  // What is left is an ASCII character or a stray byte.
  text.remove_prefix(1);
  return length == 0 ? lead : kFirstLow + lead;
}

char32_t TakeUtf16(std::string_view& text) {
  const char32_t high = Load<char16_t>(text.data());
  text.remove_prefix(2);
  if (high < kFirstHigh || high >= kFirstLow || text.size() < 2) return high;
  const char32_t low = Load<char16_t>(text.data());
  if (low < kFirstLow || !IsSurrogate(low)) return high;
  text.remove_prefix(2);
  return kFirstAstral + ((high - kFirstHigh) << 10U) + (low - kFirstLow);
}

char32_t TakeCodePoint(std::string_view& text, size_t unit_size) {
  if (unit_size == 1) return TakeUtf8(text);
  if (unit_size == 2) return TakeUtf16(text);
  const auto point = Load<char32_t>(text.data());
  text.remove_prefix(4);
  return point;
}

void AppendUnit(std::string& text, char32_t unit, size_t unit_size) { text += BytesAt(&unit, unit_size); }

void AppendUtf8(std::string& text, char32_t point) {
  if (point < 0x80) return AppendUnit(text, point, 1);
  unsigned trailing = 1;
  if (point >= 0x800) ++trailing;
  if (point >= kFirstAstral) ++trailing;
  AppendUnit(text, 0xFF80U >> trailing | point >> 6 * trailing, 1);
  for (unsigned left = trailing; left > 0; --left) AppendUnit(text, 0x80U | (point >> 6 * (left - 1) & 0x3FU), 1);
}

// Returns false if the encoding cannot hold the code point.
bool AppendCodePoint(std::string& text, char32_t point, size_t unit_size) {
  if (point > kLastCodePoint) return false;
  if (unit_size == 1 && IsSurrogate(point)) {
    if (point < kFirstLow + 0x80 || point > kFirstLow + 0xFF) return false;
    AppendUnit(text, point - kFirstLow, 1);
  } else if (unit_size == 1) {
    AppendUtf8(text, point);
  } else if (unit_size == 2 && point >= kFirstAstral) {
    AppendUnit(text, kFirstHigh + ((point - kFirstAstral) >> 10U), 2);
    AppendUnit(text, kFirstLow + (point & 0x3FFU), 2);
  } else {
    AppendUnit(text, point, unit_size);
  }
  return true;
}

}  // namespace

bool IsValidUnicode(std::string_view text, size_t unit_size) {
  constexpr uint64_t kHighBits = 0x8080808080808080;
  while (text.size() >= unit_size) {
    if (unit_size == 1 && text.size() >= 8 && (Load<uint64_t>(text.data()) & kHighBits) == 0) {
      // Most text is ASCII, which is checked eight bytes at a time.
      text.remove_prefix(8);
    } else if (const char32_t point = TakeCodePoint(text, unit_size); IsSurrogate(point) || point > kLastCodePoint) {
      return false;
    }
  }
  return true;
}

std::optional<std::string> Transcode(std::string_view text, size_t from_unit_size, size_t to_unit_size) {
  std::string result;
  result.reserve(text.size() / from_unit_size * to_unit_size);
  while (text.size() >= from_unit_size) {
    if (!AppendCodePoint(result, TakeCodePoint(text, from_unit_size), to_unit_size)) return std::nullopt;
  }
  return result;
}

std::string RepairUtf8(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const char32_t point = TakeUtf8(text);
    AppendUtf8(result, IsSurrogate(point) ? kReplacement : point);
  }
  return result;
}

}  // namespace outrigger
