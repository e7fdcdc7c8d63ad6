#pragma once

#include <utility>

namespace outrigger {

// Marks, while it lives, the address that the calling thread is releasing. A release function may
// pass that address to a callback, and the handle that the callback gets must not outlive it.
class ReleaseScope {
 public:
  explicit ReleaseScope(const void* address) : outer_(std::exchange(address_, address)) {}
  ReleaseScope(const ReleaseScope&) = delete;
  ReleaseScope& operator=(const ReleaseScope&) = delete;
  ~ReleaseScope() { address_ = outer_; }

  static bool IsReleasing(const void* address) { return address == address_; }

 private:
  const void* outer_;

  static inline thread_local const void* address_ = nullptr;
};

}  // namespace outrigger
