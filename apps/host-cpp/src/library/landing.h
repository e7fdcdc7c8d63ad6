#pragma once

#include <csetjmp>

namespace outrigger {

// Where a call into the library goes on if a callback abandons it. Each call has one, on its stack.
struct Landing {
  std::jmp_buf target;

  // That of the innermost call on this thread, or null.
  static inline thread_local Landing* innermost = nullptr;

  // Abandons that call, if there is one. No frame of the host's in between may have anything to destroy.
  static void JumpIfInCall() {
    if (innermost != nullptr) std::longjmp(innermost->target, 1);
  }
};

}  // namespace outrigger
