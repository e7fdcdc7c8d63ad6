#pragma once

#include "marshalling/lengths.h"

namespace outrigger {

// Returns why a call that has just returned failed: it threw an exception, or its result is a
// status that the contract counts as an error. Returns nothing if the call succeeded.
std::optional<Failure> FailureOfCall(Library& library, const v1::Member& member, const LengthContext& call,
                                     ErrorCodes codes);

}  // namespace outrigger
