#pragma once

#include <optional>
#include <string>

#include "library/activity.h"

namespace outrigger {

// One mistake with memory. host.proto explains each field, under CHECKING.
struct Finding {
  const char* kind;
  const char* memory = "library";
  Site at;
  std::optional<size_t> bytes;
  std::optional<size_t> count;
  std::optional<size_t> offset;
  Activity during;
  Activity first;
  Site passed;

  // The finding as a line of JSON.
  [[nodiscard]] std::string ToJson() const;
};

// A finding about the host's own memory, in the calling thread's present activity.
Finding FindingFor(const char* kind, const Provenance& provenance, size_t size);

}  // namespace outrigger
