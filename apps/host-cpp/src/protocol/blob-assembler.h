#pragma once

#include "protocol/attachments.h"

namespace outrigger {

// Puts a client's large values back together. Each travels in parts, ahead of the message
// that uses it. The methods throw `Status` if the parts are out of order.
class BlobAssembler {
 public:
  explicit BlobAssembler(const v1::Limits& limits) : limits_(limits) {}

  // Takes the next chunk. `queued_bytes` is what the client's unanswered calls hold already.
  void Add(const v1::Chunk& chunk, size_t queued_bytes);

  // These two take a blob that does not come in chunks: first its size, and then exactly so many bytes.
  void StartBlob(uint64_t total, size_t queued_bytes);
  void Append(std::string_view bytes);

  // Hands over the blobs that have arrived since the last message.
  Attachments Take();

 private:
  const v1::Limits& limits_;
  Attachments attachments_;
  // How many bytes the current blob still lacks.
  uint64_t missing_ = 0;
};

}  // namespace outrigger
