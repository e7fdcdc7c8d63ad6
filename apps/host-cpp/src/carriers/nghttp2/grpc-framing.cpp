#include "carriers/nghttp2/grpc-framing.h"

#include <cstdint>

#include "protocol/status.h"
#include "values/concat.h"

namespace outrigger {

namespace {

constexpr size_t kPrefixBytes = 5;

// Clients allow 8 KiB of trailers, and encoding makes text up to three times as long.
constexpr size_t kMostDetailsBytes = 2048;

// A buffer that one huge message has grown past this size is given back.
constexpr size_t kMostKeptBytes = size_t{8} << 20U;

bool ContinuesUtf8Character(char byte) { return (static_cast<uint8_t>(byte) & 0xC0U) == 0x80U; }

}  // namespace

std::string MessagePrefix(size_t size) {
  std::string prefix(kPrefixBytes, '\0');
  for (size_t index = kPrefixBytes - 1; index > 0; --index, size >>= 8U) prefix[index] = static_cast<char>(size);
  return prefix;
}

std::string EncodeStatusMessage(std::string_view details) {
  if (details.size() > kMostDetailsBytes) {
    size_t end = kMostDetailsBytes;
    while (end > 0 && ContinuesUtf8Character(details[end])) --end;
    details = details.substr(0, end);
  }
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string encoded;
  for (size_t index = 0; index < details.size(); ++index) {
    const auto code = static_cast<uint8_t>(details[index]);
    // HTTP/2 forbids a space at either end of a header's value.
    const bool is_inner_space = code == ' ' && index != 0 && index != details.size() - 1;
    if (is_inner_space || (code > ' ' && code <= '~' && code != '%')) {
      encoded += details[index];
    } else {
      encoded.append({'%', kDigits[code / 16], kDigits[code % 16]});
    }
  }
  return encoded;
}

void MessageReader::Append(std::string_view bytes) {
  DropReadBytes();
  buffer_ += bytes;
}

std::optional<std::string_view> MessageReader::Next() {
  const std::string_view unread = std::string_view(buffer_).substr(start_);
  if (unread.size() >= kPrefixBytes) {
    if (unread[0] != 0)
      throw Status{Status::kUnimplemented, "The host takes no compressed messages. Turn compression off."};
    uint32_t size = 0;
    for (const char byte : unread.substr(1, kPrefixBytes - 1)) size = size << 8U | static_cast<uint8_t>(byte);
    if (size > most_bytes_) {
      throw Status{Status::kResourceExhausted,
                   Concat("A message has ", size, " bytes, and this RPC takes at most ", most_bytes_, ".")};
    }
    if (size <= unread.size() - kPrefixBytes) {
      start_ += kPrefixBytes + size;
      return unread.substr(kPrefixBytes, size);
    }
  }
  DropReadBytes();
  return std::nullopt;
}

void MessageReader::Clear() {
  std::string().swap(buffer_);
  start_ = 0;
}

void MessageReader::DropReadBytes() {
  if (start_ == 0) return;
  buffer_.erase(0, start_);
  start_ = 0;
  if (buffer_.capacity() > kMostKeptBytes) buffer_.shrink_to_fit();
}

}  // namespace outrigger
