#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace outrigger::fuzz {

// A number as HTTP/2 and gRPC write it: in `size` bytes, with the most significant first.
inline std::string BigEndian(uint32_t number, size_t size = 4) {
  std::string bytes(size, '\0');
  for (; size > 0; number >>= 8U) bytes[--size] = static_cast<char>(number);
  return bytes;
}

inline uint32_t ReadBigEndian(std::string_view bytes) {
  uint32_t number = 0;
  for (const char byte : bytes) number = number << 8U | static_cast<uint8_t>(byte);
  return number;
}

// One HTTP/2 frame, which need not be valid.
struct Frame {
  static constexpr size_t kHeaderBytes = 9;

  [[nodiscard]] std::string Encode() const {
    return BigEndian(payload.size(), 3) + BigEndian(type, 1) + BigEndian(flags, 1) + BigEndian(stream) + payload;
  }

  uint8_t type = 0;
  uint8_t flags = 0;
  uint32_t stream = 0;
  std::string payload;
};

}  // namespace outrigger::fuzz
