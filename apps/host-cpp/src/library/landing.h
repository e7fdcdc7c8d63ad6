#pragma once

#include <csetjmp>

namespace outrigger {

// Where a call into the library goes on if a callback abandons it. Each call has one, on its stack.
struct Landing {
  std::jmp_buf target;

  // That of the call whose library code this thread is running. It is null in the host's own code, and on
  // a thread of the library's.
  static inline thread_local Landing* innermost = nullptr;

  // Abandons that call, if there is one. No frame of the host's in between may have anything to destroy.
  static void JumpIfInCall() {
    if (innermost != nullptr) std::longjmp(innermost->target, 1);
  }
};

}  // namespace outrigger
