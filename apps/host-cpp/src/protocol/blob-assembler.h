#pragma once

#include "protocol/attachments.h"

namespace outrigger {

// Puts a client's large values back together. Each travels as a run of chunks, ahead of the message
// that uses it. Both methods throw `Status` if the chunks are out of order.
class BlobAssembler {
 public:
  explicit BlobAssembler(const v1::Limits& limits) : limits_(limits) {}

  // Takes the next chunk. `queued_bytes` is what the client's unanswered calls hold already.
  void Add(const v1::Chunk& chunk, size_t queued_bytes);

  // Hands over the blobs that have arrived since the last message.
  Attachments Take();

 private:
  void StartBlob(uint64_t total, size_t queued_bytes);

  const v1::Limits& limits_;
  Attachments attachments_;
  // How many bytes the current blob still lacks.
  uint64_t missing_ = 0;
};

}  // namespace outrigger
