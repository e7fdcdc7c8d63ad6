#include "values/guid.h"

#include <array>
#include <charconv>

#include "values/failure.h"
#include "values/memory.h"

namespace outrigger {

namespace {

constexpr std::string_view kNilGuid = "00000000-0000-0000-0000-000000000000";

// Where each byte's two digits are in the text. The three numbers are stored with their low byte first.
constexpr std::array<size_t, kGuidSize> kDigitPositions{6, 4, 2, 0, 11, 9, 16, 14, 19, 21, 24, 26, 28, 30, 32, 34};

bool IsGuid(std::string_view text) {
  const auto fits = [](char given, char nil) {
    return nil == '-' ? given == '-' : std::isxdigit(static_cast<unsigned char>(given)) != 0;
  };
  return std::ranges::equal(text, kNilGuid, fits);
}

}  // namespace

void DecodeGuid(const v1::Value& value, void* address) {
  std::string_view text = value.text();
  if (text.starts_with('{') && text.ends_with('}')) text = text.substr(1, text.size() - 2);
  if (!IsGuid(text)) throw Failure::Expected(Concat("a GUID such as ", kNilGuid), value);
  std::array<uint8_t, kGuidSize> bytes{};
  for (size_t index = 0; index < kGuidSize; ++index) {
    const std::string_view digits = text.substr(kDigitPositions.at(index), 2);
    std::from_chars(digits.begin(), digits.end(), bytes.at(index), 16);
  }
  Store(address, bytes);
}

void EncodeGuid(const void* address, v1::Value& value) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  const auto bytes = Load<std::array<uint8_t, kGuidSize>>(address);
  std::string text(kNilGuid);
  for (size_t index = 0; index < kGuidSize; ++index) {
    text[kDigitPositions.at(index)] = kDigits[bytes.at(index) / 16];
    text[kDigitPositions.at(index) + 1] = kDigits[bytes.at(index) % 16];
  }
  value.set_text(std::move(text));
}

}  // namespace outrigger
