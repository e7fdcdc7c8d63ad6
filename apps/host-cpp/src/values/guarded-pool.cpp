#include "values/guarded-pool.h"

#include <algorithm>

#include "platform/pages.h"
#include "platform/signals.h"
#include "platform/thread.h"

namespace outrigger {

namespace {

constexpr size_t kMiB = size_t{1} << 20U;

// How much the pool keeps of single pages, and of medium blocks. A block that is larger than this is large.
constexpr size_t kMostIdleBytes = 8 * kMiB;

// A 32-bit process has few addresses to spare.
constexpr size_t kLargestKeptBlock = sizeof(void*) == 4 ? 80 * kMiB : 512 * kMiB;

// A C library's `free` reads its header from before a block. With zeros there, it aborts at once.
constexpr size_t kHeaderBytes = 16;

}  // namespace

GuardedPool& GuardedPool::Get() {
  static auto* const pool = new GuardedPool(MostGuardedMappings());
  return *pool;
}

GuardedPool::~GuardedPool() {
  {
    const std::lock_guard lock(mutex_);
    is_ending_ = true;
  }
  trimmer_wake_.notify_one();
  if (trimmer_.joinable()) trimmer_.join();
}

GuardedBlock* GuardedPool::Take(size_t size, size_t alignment, size_t spare, bool lasting, Content content) {
  if (alignment > PageSize() || Add(size, spare) > SIZE_MAX / 2) return nullptr;
  const size_t tail = AlignUp(size + spare, alignment);
  const size_t bytes = AlignUp(tail + kHeaderBytes, PageSize());

  std::unique_lock lock(mutex_);
  if (in_use_ >= (lasting ? most_blocks_ / 2 : most_blocks_)) return nullptr;
  // Fresh pages are zeros already, and cost nothing until they are used.
  const bool wants_fresh_pages = bytes > kMostIdleBytes && content == Content::kZeros;
  GuardedBlock* block = wants_fresh_pages ? nullptr : Reuse(bytes);
  const bool is_dirty = block != nullptr;
  if (block == nullptr) block = Map(bytes);
  if (block == nullptr) return nullptr;
  ++in_use_;
  block->in_use = true;
  block->is_suspect = false;
  block->data = block->pages.Slice(block->pages.size - tail, size);
  lock.unlock();

  if (!is_dirty) return block;
  const size_t left_as_is = content == Content::kAny ? size : 0;
  std::memset(Offset(block->data.address, -kHeaderBytes), 0, kHeaderBytes);
  std::memset(Offset(block->data.address, left_as_is), 0, tail - left_as_is);
  return block;
}

GuardedBlock* GuardedPool::Reuse(size_t bytes) {
  Idle& small = bytes == PageSize() ? single_pages_ : medium_;
  Idle& idle = bytes > kMostIdleBytes ? large_ : small;
  const auto fits = [&](const GuardedBlock* block) {
    return block->pages.size >= bytes && block->pages.size / 2 <= bytes;
  };
  // The newest is the most likely to be in the processor's cache.
  const auto found = std::find_if(idle.blocks.rbegin(), idle.blocks.rend(), fits);
  if (found == idle.blocks.rend()) return nullptr;
  GuardedBlock* block = *found;
  idle.blocks.erase(std::next(found).base());
  idle.bytes -= block->pages.size;
  return block;
}

GuardedBlock* GuardedPool::Map(size_t bytes) {
  // A block that is kept for reuse must not add to the most memory that the host needs.
  if (bytes > kMostIdleBytes && !large_.blocks.empty()) UnmapOldest(large_);
  void* pages = MapGuarded(bytes);
  if (pages == nullptr) return nullptr;
  GuardedBlock& block = blocks_[Numeric(pages)];
  block.pages = {pages, bytes};
  return &block;
}

void GuardedPool::Unmap(GuardedBlock& block) {
  const Region pages = block.pages;
  blocks_.erase(Numeric(pages.address));
  UnmapGuarded(pages.address, pages.size);
}

void GuardedPool::Give(GuardedBlock& block) {
  const std::lock_guard lock(mutex_);
  --in_use_;
  block.in_use = false;
  if (quarantines_ || (block.is_suspect && block.pages.size <= kMiB / 4)) {
    SetAccessible(block.pages.address, block.pages.size, false);
    const size_t most_bytes = quarantines_ ? std::max(512 * kMiB, block.pages.size) : 4 * kMiB;
    Retire(block, quarantine_, quarantines_ ? most_blocks_ : most_blocks_ / 8, most_bytes);
  } else if (block.pages.size == PageSize()) {
    Retire(block, single_pages_, 512, kMostIdleBytes);
  } else if (block.pages.size <= kMostIdleBytes) {
    Retire(block, medium_, 64, kMostIdleBytes);
  } else if (block.pages.size <= kLargestKeptBlock) {
    KeepLarge(block);
  } else {
    Unmap(block);
  }
}

void GuardedPool::Retire(GuardedBlock& block, Idle& idle, size_t most_blocks, size_t most_bytes) {
  idle.blocks.push_back(&block);
  idle.bytes += block.pages.size;
  while (idle.blocks.size() > most_blocks || idle.bytes > most_bytes) UnmapOldest(idle);
}

void GuardedPool::UnmapOldest(Idle& idle) {
  idle.bytes -= idle.blocks.front()->pages.size;
  Unmap(*idle.blocks.front());
  idle.blocks.pop_front();
}

void GuardedPool::KeepLarge(GuardedBlock& block) {
  try {
    if (!trimmer_.joinable()) trimmer_ = std::thread([this] { TrimLargeBlocks(); });
  } catch (const std::system_error&) {
    return Unmap(block);
  }
  Retire(block, large_, 1, kLargestKeptBlock);
  large_block_expiry_ = std::chrono::steady_clock::now() + large_block_time_;
  trimmer_wake_.notify_one();
}

void GuardedPool::TrimLargeBlocks() {
  BlockProcessSignals();
  NameThread("trimmer");
  std::unique_lock lock(mutex_);
  while (!is_ending_) {
    const auto expiry = large_block_expiry_;
    if (large_.blocks.empty()) {
      trimmer_wake_.wait(lock);
    } else if (std::chrono::steady_clock::now() < expiry) {
      trimmer_wake_.wait_until(lock, expiry);
    } else {
      UnmapOldest(large_);
    }
  }
}

GuardedBlock* GuardedPool::BlockAt(const void* address) {
  const auto after = blocks_.upper_bound(Numeric(address));
  if (after == blocks_.begin()) return nullptr;
  GuardedBlock& nearest = std::prev(after)->second;
  return Distance(nearest.pages.address, address) < nearest.pages.size + GuardSize() ? &nearest : nullptr;
}

std::optional<GuardedPool::Hit> GuardedPool::Find(const void* address) {
  const std::lock_guard lock(mutex_);
  const GuardedBlock* block = BlockAt(address);
  if (block == nullptr) return std::nullopt;
  return Hit{{block->kind, block->site}, block->data, !block->pages.Contains(address), block->in_use};
}

bool GuardedPool::Reopen(const void* address) {
  const std::lock_guard lock(mutex_);
  const GuardedBlock* block = BlockAt(address);
  if (block == nullptr || block->in_use) return false;
  return SetAccessible(block->pages.address, block->pages.size, true);
}

}  // namespace outrigger
