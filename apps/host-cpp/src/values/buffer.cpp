#include "values/buffer.h"

#include <sys/mman.h>

#include <cstdlib>

#include "values/failure.h"

namespace outrigger {
namespace {

constexpr size_t kSpareZeros = 16;
constexpr size_t kHugePage = size_t{2} << 20U;

// Page faults otherwise cost more than the copy that fills a large buffer.
void PreferHugePages(void* data, size_t size) {
  if (size < 2 * kHugePage) return;
  const size_t skipped = AlignUp(Numeric(data), kHugePage) - Numeric(data);
  madvise(Offset(data, skipped), (size - skipped) / kHugePage * kHugePage, MADV_HUGEPAGE);
}

}  // namespace

Buffer::Buffer(size_t size, size_t alignment, size_t spare) : size_(size) {
  const size_t padded = Add(size, std::max(spare, kSpareZeros));
  if (alignment <= alignof(std::max_align_t)) {
    data_ = std::calloc(padded, 1);
  } else if (posix_memalign(&data_, alignment, padded) == 0) {
    std::memset(data_, 0, padded);
  }
  if (data_ == nullptr) throw Failure(v1::ERROR_CODE_LIMIT, Concat("the system could not provide ", size, " bytes"));
  PreferHugePages(data_, size);
}

Buffer::~Buffer() {
  if (owned_) std::free(data_);
}

std::shared_ptr<Buffer> Buffer::CopyOf(std::string_view bytes) {
  auto buffer = std::make_shared<Buffer>(bytes.size());
  Copy(buffer->data(), bytes.data(), bytes.size());
  return buffer;
}

}  // namespace outrigger
