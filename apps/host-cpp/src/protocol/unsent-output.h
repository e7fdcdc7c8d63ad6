#pragma once

#include <atomic>

#include "platform/thread.h"

namespace outrigger {

// Counts the host's carriers and streams that have output on its way, so that a dying host can let
// finished results reach their clients.
class UnsentOutput {
 public:
  static void Begin() { ++senders_; }
  static void End() { --senders_; }

  // Waits, for a quarter of a second at most, until there is none. It is safe in a signal handler.
  static void AwaitAllSent() {
    constexpr int kMostMilliseconds = 250;
    for (int waited = 0; waited < kMostMilliseconds && senders_ > 0; ++waited) SleepOneMillisecond();
  }

 private:
  static inline std::atomic<int> senders_ = 0;
};

}  // namespace outrigger
