#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace outrigger {

// The five bytes that gRPC puts before a message of this size: a compression flag, and the length.
std::string MessagePrefix(size_t size);

// A status's details as the value of `grpc-message`: percent-encoded, and cut short if they would pass
// the size that clients allow for trailers.
std::string EncodeStatusMessage(std::string_view details);

// Finds the gRPC messages in a stream of bytes. Its memory grows with the bytes that have arrived,
// and never with the length that a message claims.
class MessageReader {
 public:
  explicit MessageReader(size_t most_bytes) : most_bytes_(most_bytes) {}

  void Append(std::string_view bytes);

  // The next message, if all of it has arrived. It is valid until this reader is next used. Throws
  // `Status` for a message that is compressed, or longer than `most_bytes`.
  std::optional<std::string_view> Next();

  // Forgets all that has arrived, and gives its memory back.
  void Clear();

  // Whether every byte that has arrived was part of a message that has been read.
  [[nodiscard]] bool empty() const { return start_ == buffer_.size(); }

 private:
  void DropReadBytes();

  size_t most_bytes_;
  std::string buffer_;
  // Where the next message's prefix begins.
  size_t start_ = 0;
};

}  // namespace outrigger
