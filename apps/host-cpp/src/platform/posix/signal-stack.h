#pragma once

#include <sys/mman.h>

#include <csignal>
#include <cstddef>

namespace outrigger {

// A second stack for the calling thread's signal handlers. Without one, a thread whose stack has
// overflowed has no room to run the crash reporter.
class SignalStack {
 public:
  SignalStack() : memory_(mmap(nullptr, kSize, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
    const stack_t stack{memory_, 0, kSize};
    if (memory_ != MAP_FAILED) sigaltstack(&stack, nullptr);
  }

  SignalStack(const SignalStack&) = delete;
  SignalStack& operator=(const SignalStack&) = delete;

  ~SignalStack() {
    const stack_t none{nullptr, SS_DISABLE, 0};
    sigaltstack(&none, nullptr);
    if (memory_ != MAP_FAILED) munmap(memory_, kSize);
  }

 private:
  static constexpr size_t kSize = size_t{256} << 10U;
  void* memory_;
};

}  // namespace outrigger
