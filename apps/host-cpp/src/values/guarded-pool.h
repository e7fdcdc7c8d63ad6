#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "values/memory.h"
#include "values/provenance.h"

namespace outrigger {

// Pages that are followed by a guard, which faults when it is touched.
struct GuardedBlock {
  Region pages;
  // The part that is in use. It lies at the end of the pages.
  Region data;
  Provenance::Kind kind = Provenance::Kind::kArgument;
  // Calls on several threads may be given one allocation.
  alignas(8) std::atomic<Site> site;
  bool in_use = false;
  // When it is given back, it goes to the quarantine, as every block does after `StartQuarantine`.
  bool is_suspect = false;
};

// The host's guarded blocks. It reuses them, so that a small call makes no system call. Any thread may use it.
class GuardedPool {
 public:
  // What is known of an address in a block or in its guard.
  struct Hit {
    Provenance provenance;
    Region data;
    bool in_guard;
    bool in_use;
  };

  // The pool is never destroyed, because the library may use its memory while the host exits.
  static GuardedPool& Get();

  // A large block that is given back is kept for reuse for `large_block_time`, and then unmapped.
  explicit GuardedPool(size_t most_blocks, std::chrono::milliseconds large_block_time = std::chrono::seconds(1))
      : most_blocks_(most_blocks), large_block_time_(large_block_time) {}
  GuardedPool(const GuardedPool&) = delete;
  GuardedPool& operator=(const GuardedPool&) = delete;
  ~GuardedPool();

  // Gives a block whose `data` has `size` bytes. At least `spare` zeros follow, and then only what the
  // alignment leaves. Returns null if there are too many blocks. Memory that is `lasting` gets only half
  // of them, so that the rest is there for the copies of calls.
  GuardedBlock* Take(size_t size, size_t alignment, size_t spare, bool lasting, Content content = Content::kZeros);
  void Give(GuardedBlock& block);

  std::optional<Hit> Find(const void* address);

  // From now on a block that is given back is not reused, and faults when it is touched.
  void StartQuarantine() { quarantines_ = true; }
  [[nodiscard]] bool quarantines() const { return quarantines_; }
  // Makes the quarantined block at this address usable again, with the content that it had. Returns false if
  // there is none.
  bool Reopen(const void* address);

 private:
  GuardedBlock* Reuse(size_t bytes);
  GuardedBlock* Map(size_t bytes);
  void Unmap(GuardedBlock& block);
  GuardedBlock* BlockAt(const void* address);

  // Blocks that are not in use, oldest first.
  struct Idle {
    std::deque<GuardedBlock*> blocks;
    size_t bytes = 0;
  };
  // Adds a block, and unmaps the oldest until the rest are within the limits.
  void Retire(GuardedBlock& block, Idle& idle, size_t most_blocks, size_t most_bytes);
  void UnmapOldest(Idle& idle);
  // Keeps the block in place of any other large one, since fresh pages cost more than the copy that fills them.
  void KeepLarge(GuardedBlock& block);
  // The body of `trimmer_`.
  void TrimLargeBlocks();

  const size_t most_blocks_;
  const std::chrono::milliseconds large_block_time_;
  std::atomic<bool> quarantines_ = false;
  std::mutex mutex_;
  std::map<uintptr_t, GuardedBlock> blocks_;
  size_t in_use_ = 0;
  Idle single_pages_;
  Idle medium_;
  // It has one block at most.
  Idle large_;
  Idle quarantine_;
  std::chrono::steady_clock::time_point large_block_expiry_;
  // This thread starts when the first large block is given back, and sleeps while there is none.
  std::thread trimmer_;
  std::condition_variable trimmer_wake_;
  bool is_ending_ = false;
};

}  // namespace outrigger
