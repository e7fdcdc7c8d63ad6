#include "values/narrow-text.h"

#include <doctest/doctest.h>

#include <random>

#include "values/failure.h"
#include "values/unicode.h"

namespace outrigger {
namespace {

// Sets the host's code page while it lives.
struct CodePageScope {
  explicit CodePageScope(uint32_t code_page) { NarrowText::SetCodePage(code_page); }
  // NOLINTNEXTLINE(bugprone-exception-escape): UTF-8 is never refused.
  ~CodePageScope() { NarrowText::SetCodePage(65001); }
};

std::string Utf16Of(std::string_view text) { return Transcode(text, 1, 2).value(); }

TEST_CASE("a double-byte code page converts exactly, or not at all") {
  const CodePageScope shift_jis(932);
  CHECK(NarrowText::FromUtf16(Utf16Of("a日本")) == "a\x93\xFA\x96\x7B");
  CHECK(NarrowText::ToUtf16("a\x93\xFA\x96\x7B") == Utf16Of("a日本"));
  CHECK_THROWS_AS(NarrowText::FromUtf16(Utf16Of("é")), Failure);
}

TEST_CASE("a code page that does not exist is refused") {
  CHECK_THROWS_WITH(NarrowText::SetCodePage(12345), doctest::Contains("no code page 12345"));
}

TEST_CASE("any bytes survive a round trip, those that the code page lacks included") {
  const CodePageScope western(1252);
  std::mt19937 random(1);
  for (int round = 0; round < 500; ++round) {
    std::string bytes(random() % 12, '\0');
    for (char& byte : bytes) byte = static_cast<char>(random());
    REQUIRE(NarrowText::FromUtf16(NarrowText::ToUtf16(bytes)) == bytes);
  }
}

}  // namespace
}  // namespace outrigger
