#pragma once

#include <cstddef>

namespace outrigger {

// Makes the most of a death that the library causes: it says where, and lets finished results out.
class CrashReporter {
 public:
  static void Install();

  // The host is exiting anyway, so a library thread that trips over its own destructors is no crash.
  static void ExpectExit();

  // Lets the thread that makes it report its own stack overflow.
  class SignalStack {
   public:
    SignalStack();
    SignalStack(const SignalStack&) = delete;
    SignalStack& operator=(const SignalStack&) = delete;
    ~SignalStack();

   private:
    static constexpr size_t kSize = size_t{256} << 10U;
    void* memory_;
  };
};

}  // namespace outrigger
