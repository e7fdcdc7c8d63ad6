#include "values/buffer.h"

#include <algorithm>

#include "platform/heap.h"
#include "values/failure.h"
#include "values/guarded-pool.h"

namespace outrigger {

namespace {

[[noreturn]] void RefuseAllocation(size_t size) {
  throw Failure(v1::ERROR_CODE_LIMIT, Concat("the system could not provide ", size, " bytes"));
}

}  // namespace

Buffer::Buffer(size_t size, size_t alignment, size_t spare, Placement placement, Content content)
    : size_(size), spare_(spare), alignment_(alignment) {
  constexpr size_t kLeastAlignment = 16;
  constexpr size_t kLeastSpare = 16;
  if (placement != Placement::kHeap) {
    GuardedPool& pool = GuardedPool::Get();
    block_ =
        pool.Take(size, std::max(alignment, kLeastAlignment), spare, placement == Placement::kGuardedLasting, content);
    if (block_ != nullptr) {
      data_ = block_->data.address;
      Label({});
      // A host that checks also wants to see a zero that is written too far.
      if (pool.quarantines()) filler_ = '\xA5';
      if (filler_ != 0) FillSlack();
      return;
    }
  }
  data_ = AllocateZeroed(Add(size, std::max(spare, kLeastSpare)), alignment);
  if (data_ == nullptr) RefuseAllocation(size);
}

Buffer::~Buffer() {
  if (block_ != nullptr) {
    GuardedPool::Get().Give(*block_);
    return;
  }
  if (!owned_) return;
  if (is_bstr_) {
    FreeBstr(data_);
  } else {
    FreeAllocation(data_, alignment_);
  }
}

void Buffer::Label(const Provenance& provenance) {
  if (block_ == nullptr) return;
  block_->kind = provenance.kind;
  Relabel(provenance.site);
}

void Buffer::Relabel(Site site) {
  if (block_ != nullptr) block_->site.store(site, std::memory_order_relaxed);
}

void Buffer::Suspect() {
  if (block_ != nullptr) block_->is_suspect = true;
}

Provenance Buffer::provenance() const {
  return block_ == nullptr ? Provenance{} : Provenance{block_->kind, block_->site};
}

Region Buffer::slack() const { return block_->pages.After(Distance(block_->pages.address, data_) + size_); }

void Buffer::FillSlack() {
  const Region rest = slack().After(spare_);
  std::memset(slack().address, 0, spare_);
  std::memset(rest.address, filler_, rest.size);
}

bool Buffer::TakeOverrun() {
  if (block_ == nullptr) return false;
  const std::string_view after = BytesAt(slack().address, slack().size);
  const bool is_intact = after.substr(0, spare_).find_first_not_of('\0') == std::string_view::npos &&
                         after.find_first_not_of(filler_, spare_) == std::string_view::npos;
  if (!is_intact) FillSlack();
  return !is_intact;
}

std::shared_ptr<Buffer> Buffer::BstrOf(std::string_view bytes) {
  void* text = AllocateBstr(bytes);
  if (text == nullptr) RefuseAllocation(bytes.size());
  return std::make_shared<Buffer>(AdoptBstr{}, text, bytes.size());
}

std::shared_ptr<Buffer> Buffer::CopyOf(std::string_view bytes, size_t spare, Placement placement) {
  auto buffer = std::make_shared<Buffer>(bytes.size(), 1, spare, placement, Content::kAny);
  Copy(buffer->data(), bytes.data(), bytes.size());
  return buffer;
}

void Blob::Own() {
  if (owner) return;
  // The guard is of no use here, but the pool has pages to reuse, unless it keeps them for a check.
  owner = Buffer::CopyOf(bytes, 0, GuardedPool::Get().quarantines() ? Placement::kHeap : Placement::kGuardedLasting);
  bytes = owner->bytes();
}

}  // namespace outrigger
