#pragma once

#include <atomic>
#include <mutex>
#include <utility>
#include <vector>

#include "values/provenance.h"

namespace outrigger {

// Finds out which members keep a pointer to a copy that the host has freed. The copies of a member's first
// few calls are not reused, and fault when they are touched. That costs a system call for each, so later
// calls are spared it, unless the member has been caught. Any thread may use it.
class Probation {
 public:
  explicit Probation(size_t members) : calls_(members) {}

  // Counts a call. Returns whether its copies are to be watched.
  bool Covers(uint32_t member) {
    constexpr uint8_t kCallsWatched = 4;
    if (member >= calls_.size()) return false;
    uint8_t calls = calls_[member].load(std::memory_order_relaxed);
    if (calls < kCallsWatched) calls_[member].compare_exchange_strong(calls, calls + 1);
    return calls != kCallsWatched;
  }

  // The library has touched the freed copy of this parameter.
  void Catch(Site site) {
    if (site.member >= calls_.size()) return;
    calls_[site.member] = kCaught;
    const std::lock_guard lock(mutex_);
    caught_.push_back(site);
    has_caught_ = true;
  }

  // The parameters that have been caught since the last time.
  std::vector<Site> TakeCaught() {
    if (!has_caught_) return {};
    const std::lock_guard lock(mutex_);
    has_caught_ = false;
    return std::exchange(caught_, {});
  }

 private:
  static constexpr uint8_t kCaught = UINT8_MAX;

  std::vector<std::atomic<uint8_t>> calls_;
  std::atomic<bool> has_caught_ = false;
  std::mutex mutex_;
  std::vector<Site> caught_;
};

}  // namespace outrigger
