#include "scheduling/spin.h"

#include <algorithm>
#include <chrono>
#include <thread>

namespace outrigger {

namespace {

constexpr auto kSpinTime = std::chrono::microseconds(250);
constexpr unsigned kMostSpinsSkipped = 256;

thread_local unsigned spins_to_skip = 0;
thread_local unsigned spin_penalty = 0;

}  // namespace

void SpinUntil(const std::atomic<bool>& ready) {
  if (ready.load(std::memory_order_relaxed)) return;
  if (spins_to_skip > 0) {
    --spins_to_skip;
    return;
  }
  const auto deadline = std::chrono::steady_clock::now() + kSpinTime;
  bool in_time = true;
  while (in_time && !ready.load(std::memory_order_relaxed)) {
    // The thread that would bring the work may be waiting for this very processor.
    std::this_thread::yield();
    in_time = std::chrono::steady_clock::now() < deadline;
  }
  spin_penalty = in_time ? spin_penalty / 2 : std::min(spin_penalty * 2 + 1, kMostSpinsSkipped);
  spins_to_skip = in_time ? 0 : spin_penalty;
}

}  // namespace outrigger
