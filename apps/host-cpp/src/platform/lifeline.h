#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "platform/file.h"

namespace outrigger {

// Waits for the two things that tell a host to stop: the end of the pipe from its parent, and a
// signal. A process has only one.
class Lifeline {
 public:
  enum class Event : uint8_t { kNone, kParentGone, kStopSignal };

  // `parent` is the pipe to watch, if there is one. Ctrl-C reaches a whole process group, so a
  // launched host ignores interrupts, and leaves it to its parent to decide when it ends.
  Lifeline(std::optional<StandardStream> parent, bool ignores_interrupts);

  // With no timeout, it waits until something happens. It may return `kNone` early.
  [[nodiscard]] Event Wait(std::optional<std::chrono::milliseconds> timeout) const;

 private:
  std::optional<StandardStream> parent_;
};

}  // namespace outrigger
