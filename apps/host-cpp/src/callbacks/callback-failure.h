#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>

namespace outrigger {

// Remembers why the callback that last returned on this thread failed, so that the shim can throw
// an exception. Its storage has no destructor, because a library may call back from a thread that
// is already exiting.
class CallbackFailure {
 public:
  static void Set(const std::optional<std::string>& cause) {
    failed_ = cause.has_value();
    if (!cause) return;
    const size_t length = cause->copy(text_.data(), text_.size() - 1);
    text_.at(length) = '\0';
  }

  // Returns the cause and clears it. Returns null if the callback did not fail.
  static const char* Take() { return std::exchange(failed_, false) ? text_.data() : nullptr; }

 private:
  static inline thread_local bool failed_ = false;
  static inline thread_local std::array<char, 2048> text_{};
};

}  // namespace outrigger
