#include "values/memory.h"

#include <algorithm>

namespace outrigger {

size_t CountUntilZero(const void* address, size_t element_size, size_t most) {
  if (element_size == 1) {
    const auto* text = static_cast<const char*>(address);
    return most == kUnknownSize ? std::strlen(text) : strnlen(text, most);
  }
  for (size_t count = 0; count < most; ++count) {
    const auto element = BytesAt(Offset(address, count * element_size), element_size);
    if (element.find_first_not_of('\0') == std::string_view::npos) return count;
  }
  return most;
}

uint64_t LoadBits(const void* base, uint64_t bit_offset, uint32_t width) {
  uint64_t bits = 0;
  for (uint32_t bit = 0; bit < width; ++bit) {
    const uint64_t position = bit_offset + bit;
    const uint64_t byte = Load<uint8_t>(Offset(base, position / 8));
    bits |= (byte >> position % 8 & 1U) << bit;
  }
  return bits;
}

void StoreBits(void* base, uint64_t bit_offset, uint32_t width, uint64_t bits) {
  for (uint32_t bit = 0; bit < width; ++bit) {
    const uint64_t position = bit_offset + bit;
    void* byte = Offset(base, position / 8);
    const unsigned mask = 1U << position % 8;
    const unsigned others = Load<uint8_t>(byte) & ~mask;
    Store(byte, static_cast<uint8_t>((bits >> bit & 1U) != 0 ? others | mask : others));
  }
}

void StoreChanges(void* address, std::string_view before, std::string_view after) {
  // A word at a time, so that another thread never sees half a pointer change.
  constexpr size_t kWord = sizeof(void*);
  for (size_t offset = 0; offset < after.size(); offset += kWord) {
    const auto word = after.substr(offset, kWord);
    if (word != before.substr(offset, kWord)) Copy(Offset(address, offset), word.data(), word.size());
  }
}

}  // namespace outrigger
