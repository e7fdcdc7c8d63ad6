#pragma once

#include <atomic>

namespace outrigger {

// A child that the library forks has none of the host's threads, yet shares its sockets and its
// journal. It may run library code, but must never act as the host.
class ForkGuard {
 public:
  static void Install();

  static bool IsChild() { return child_.load(std::memory_order_relaxed); }

  // For where library code returns to the host.
  static void ExitIfChild();

 private:
  static inline std::atomic<bool> child_ = false;
};

}  // namespace outrigger
