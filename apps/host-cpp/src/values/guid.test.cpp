#include "values/guid.h"

#include <doctest/doctest.h>

#include <array>

#include "values/failure.h"

namespace outrigger {
namespace {

// As Windows' headers declare it.
struct Guid {
  uint32_t data1;
  uint16_t data2;
  uint16_t data3;
  std::array<uint8_t, 8> data4;

  bool operator==(const Guid&) const = default;
};

Guid DecodedGuid(const char* text) {
  v1::Value value;
  value.set_text(text);
  Guid guid{};
  DecodeGuid(value, &guid);
  return guid;
}

TEST_CASE("a GUID's text has its numbers high digit first") {
  const Guid guid{0x6B29FC40, 0xCA47, 0x1067, {0xB3, 0x1D, 0x00, 0xDD, 0x01, 0x06, 0x62, 0xDA}};
  CHECK(DecodedGuid("{6B29FC40-CA47-1067-B31D-00DD010662DA}") == guid);
  v1::Value value;
  EncodeGuid(&guid, value);
  CHECK(value.text() == "6b29fc40-ca47-1067-b31d-00dd010662da");
}

TEST_CASE("text that is not quite a GUID is refused") {
  for (const char* text : {"", "{}", "{", "6b29fc40ca471067b31d00dd010662da", "6b29fc40-ca47-1067-b31d-00dd010662dg"}) {
    CHECK_THROWS_AS(DecodedGuid(text), Failure);
  }
}

}  // namespace
}  // namespace outrigger
