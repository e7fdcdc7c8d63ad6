#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>

namespace outrigger {

// Why the callback that last returned on this thread failed. It needs no destructor, since a library
// may call back from a thread that is already ending.
class CallbackFailure {
 public:
  static void Set(const std::optional<std::string>& cause) {
    failed_ = cause.has_value();
    if (cause) text_.at(cause->copy(text_.data(), text_.size() - 1)) = '\0';
  }

  // Null if it did not fail, or if this was asked before.
  static const char* Take() { return std::exchange(failed_, false) ? text_.data() : nullptr; }

 private:
  static inline thread_local bool failed_ = false;
  static inline thread_local std::array<char, 2048> text_{};
};

}  // namespace outrigger
