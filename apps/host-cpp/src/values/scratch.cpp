#include "values/scratch.h"

namespace outrigger {

void* Scratch::Allocate(size_t size, size_t alignment) {
  constexpr size_t kBlockSize = 16384;
  if (size > kBlockSize / 4 || alignment > kBlockSize / 4) return Adopt(std::make_shared<Buffer>(size, alignment));
  if (size + alignment > free_.size) free_ = {Adopt(std::make_shared<Buffer>(kBlockSize)), kBlockSize};
  const Region aligned = free_.After(-Numeric(free_.address) & (alignment - 1));
  free_ = aligned.After(size);
  return std::memset(aligned.address, 0, size);
}

void* Scratch::Adopt(std::shared_ptr<Buffer> buffer) { return buffers_.emplace_back(std::move(buffer))->data(); }

}  // namespace outrigger
