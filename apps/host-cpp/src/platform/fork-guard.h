#pragma once

#include <atomic>

#include "platform/process.h"

namespace outrigger {

// Tells the host from a child process that the library has forked. Such a child has none of the
// host's threads, but shares its sockets and its journal. It may run library code, and must never
// act as the host.
class ForkGuard {
 public:
  static void Install();

  static bool IsChild() { return child_.load(std::memory_order_relaxed); }

  // Call this wherever library code returns to the host.
  static void ExitIfChild() {
    if (IsChild()) ExitAtOnce(0);
  }

 private:
  static inline std::atomic<bool> child_ = false;
};

}  // namespace outrigger
