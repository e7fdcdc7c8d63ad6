#pragma once

#include <cstdint>
#include <tuple>

namespace outrigger {

// Stands for a member or a parameter where there is none.
inline constexpr uint32_t kNoIndex = UINT32_MAX;

// A parameter of a member, by their indexes. With no parameter, it is the member's result.
struct Site {
  uint32_t member = kNoIndex;
  uint32_t parameter = kNoIndex;

  bool operator<(const Site& other) const {
    return std::tie(member, parameter) < std::tie(other.member, other.parameter);
  }
};

// What the host made a piece of memory for. Errors and findings say so.
struct Provenance {
  enum class Kind : uint8_t {
    // The copy of a call's argument.
    kArgument,
    // Memory from `$alloc`. Its site is where it was last passed.
    kAllocation,
    // The copy of something that `$set` or `$write` stored a pointer to.
    kStored,
    // The copy of a callback's answer.
    kAnswer,
  };

  Kind kind = Kind::kArgument;
  Site site;
};

}  // namespace outrigger
