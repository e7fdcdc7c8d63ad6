#include "values/unicode.h"

#include <doctest/doctest.h>

#include <random>

#include "values/memory.h"

namespace outrigger {
namespace {

template <typename Unit>
std::string BytesOf(const Unit* text) {
  const std::basic_string_view<Unit> view(text);
  return std::string(BytesAt(view.data(), view.size() * sizeof(Unit)));
}

TEST_CASE("text converts between the encodings as the compiler's literals do") {
  const std::string utf8 = BytesOf(u8"aé€😀");
  const std::string utf16 = BytesOf(u"aé€😀");
  const std::string utf32 = BytesOf(U"aé€😀");
  CHECK(Transcode(utf8, 1, 2) == utf16);
  CHECK(Transcode(utf8, 1, 4) == utf32);
  CHECK(Transcode(utf16, 2, 1) == utf8);
  CHECK(Transcode(utf16, 2, 4) == utf32);
  CHECK(Transcode(utf32, 4, 1) == utf8);
  CHECK(Transcode(utf32, 4, 2) == utf16);
}

TEST_CASE("overlong, cut-off and out-of-range sequences are not UTF-8") {
  CHECK(IsValidUnicode("plain ASCII, longer than a word \xF4\x8F\xBF\xBF", 1));
  for (const char* text :
       {"\xC0\x80", "\xE0\x9F\xBF", "\xE2\x82", "\xED\xA0\x80", "\xF4\x90\x80\x80", "12345678\x80"}) {
    CHECK_FALSE(IsValidUnicode(text, 1));
  }
}

TEST_CASE("a stray byte becomes a lone surrogate, or U+FFFD in a protobuf string") {
  CHECK(Transcode("a\xFF", 1, 2) == std::string("a\0\xFF\xDC", 4));
  CHECK(RepairUtf8("a\xFFz") == BytesOf(u8"a\uFFFDz"));
}

TEST_CASE("a code point that an encoding cannot hold is refused") {
  CHECK_FALSE(Transcode(std::string("\x00\xD8", 2), 2, 1).has_value());
  CHECK_FALSE(Transcode(std::string("\0\0\x11\0", 4), 4, 2).has_value());
}

TEST_CASE("any bytes survive a round trip through wide text") {
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    std::string bytes(random() % 12, '\0');
    for (char& byte : bytes) byte = static_cast<char>(random());
    for (const size_t unit_size : {2, 4}) {
      REQUIRE(Transcode(Transcode(bytes, 1, unit_size).value(), unit_size, 1) == bytes);
    }
    REQUIRE(IsValidUnicode(RepairUtf8(bytes), 1));
  }
}

}  // namespace
}  // namespace outrigger
