#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include "settings/settings.h"

namespace outrigger {

// The ways in which a host is told to stop: the end of its standard input, and signals.
class Lifeline {
 public:
  enum class Event : uint8_t { kNone, kCut, kSignalled };

  // Hides standard input from the library if the host uses it, and takes over the signals.
  explicit Lifeline(const Settings& settings);

  [[nodiscard]] std::string ReadContract() const;
  [[nodiscard]] Event Wait(std::optional<std::chrono::milliseconds> most) const;

 private:
  int input_ = -1;
  bool watched_;
};

}  // namespace outrigger
