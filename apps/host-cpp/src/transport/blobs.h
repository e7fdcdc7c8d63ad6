#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "values/buffer.h"
#include "values/failure.h"
#include "values/wire-format.h"

namespace outrigger {

// What comes with one of a client's messages.
struct Cargo {
  // The request that the message is part of, which owns its memory.
  std::shared_ptr<const LocalMessage<v1::AttachRequest>> batch;
  // Each is taken by the one value that names it.
  std::vector<std::shared_ptr<Buffer>> blobs;
  size_t blob_bytes = 0;
  // Why the blobs were not kept, and so the message is refused.
  std::unique_ptr<Failure> refusal;
};

// Puts a client's chunks together. Methods throw `Status` for chunks that are out of order.
class Blobs {
 public:
  explicit Blobs(const v1::Limits& limits) : limits_(limits) {}

  // `queued_bytes` is what the client's unanswered calls hold already.
  void Add(const v1::Chunk& chunk, size_t queued_bytes);
  Cargo Take();

 private:
  void Start(size_t total, size_t queued_bytes);

  const v1::Limits& limits_;
  Cargo cargo_;
  size_t missing_ = 0;
};

}  // namespace outrigger
