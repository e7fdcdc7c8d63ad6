#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>

namespace outrigger {

// Decides whether a thread should spin for a message before it sleeps. Spinning pays only if the client
// answers quickly from another processor. So after a few spins in vain, more and more waits go without.
class SpinPolicy {
 public:
  // How long a spin lasts if nothing happens.
  static constexpr std::chrono::microseconds kSpinTime{100};

  explicit SpinPolicy(size_t processors) : is_allowed_(processors > 1) {}

  // Call this once for each wait. If it returns true, spin, and then call `Record`.
  bool ShouldSpin() {
    if (waits_to_skip_ == 0) return is_allowed_;
    --waits_to_skip_;
    return false;
  }

  void Record(bool was_useful) {
    misses_ = was_useful ? 0 : std::min(misses_ + 1, kFreeMisses + kMostDoublings);
    if (misses_ > kFreeMisses) waits_to_skip_ = 1U << (misses_ - kFreeMisses);
  }

 private:
  static constexpr uint32_t kFreeMisses = 2;
  static constexpr uint32_t kMostDoublings = 7;

  const bool is_allowed_;
  // How many spins in a row were in vain.
  uint32_t misses_ = 0;
  uint32_t waits_to_skip_ = 0;
};

}  // namespace outrigger
