#pragma once

#include <utility>

namespace outrigger {

// Marks, while it lives, the address that the calling thread is releasing. A release function may pass
// that address to a callback, and a handle for it must not outlive the callback.
class Releasing {
 public:
  explicit Releasing(const void* address) : outer_(std::exchange(address_, address)) {}
  Releasing(const Releasing&) = delete;
  Releasing& operator=(const Releasing&) = delete;
  ~Releasing() { address_ = outer_; }

  static bool Is(const void* address) { return address == address_; }

 private:
  const void* outer_;

  static inline thread_local const void* address_ = nullptr;
};

}  // namespace outrigger
