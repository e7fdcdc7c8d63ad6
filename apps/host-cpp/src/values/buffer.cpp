#include "values/buffer.h"

#include <algorithm>

#include "platform/heap.h"
#include "values/failure.h"

namespace outrigger {

namespace {

[[noreturn]] void RefuseAllocation(size_t size) {
  throw Failure(v1::ERROR_CODE_LIMIT, Concat("the system could not provide ", size, " bytes"));
}

}  // namespace

Buffer::Buffer(size_t size, size_t alignment, size_t spare) : size_(size), alignment_(alignment) {
  constexpr size_t kLeastSpare = 16;
  data_ = AllocateZeroed(Add(size, std::max(spare, kLeastSpare)), alignment);
  if (data_ == nullptr) RefuseAllocation(size);
}

Buffer::~Buffer() {
  if (!owned_) return;
  if (is_bstr_) {
    FreeBstr(data_);
  } else {
    FreeAllocation(data_, alignment_);
  }
}

std::shared_ptr<Buffer> Buffer::BstrOf(std::string_view bytes) {
  void* text = AllocateBstr(bytes);
  if (text == nullptr) RefuseAllocation(bytes.size());
  return std::make_shared<Buffer>(AdoptBstr{}, text, bytes.size());
}

std::shared_ptr<Buffer> Buffer::CopyOf(std::string_view bytes) {
  auto buffer = std::make_shared<Buffer>(bytes.size());
  Copy(buffer->data(), bytes.data(), bytes.size());
  return buffer;
}

}  // namespace outrigger
