#include "values/buffer.h"

#include <algorithm>

#include "platform/heap.h"
#include "values/failure.h"

namespace outrigger {

Buffer::Buffer(size_t size, size_t alignment, size_t spare) : size_(size) {
  constexpr size_t kLeastSpare = 16;
  data_ = AllocateZeroed(Add(size, std::max(spare, kLeastSpare)), alignment);
  if (data_ == nullptr) throw Failure(v1::ERROR_CODE_LIMIT, Concat("the system could not provide ", size, " bytes"));
}

Buffer::~Buffer() {
  if (owned_) FreeAllocation(data_);
}

std::shared_ptr<Buffer> Buffer::CopyOf(std::string_view bytes) {
  auto buffer = std::make_shared<Buffer>(bytes.size());
  Copy(buffer->data(), bytes.data(), bytes.size());
  return buffer;
}

}  // namespace outrigger
