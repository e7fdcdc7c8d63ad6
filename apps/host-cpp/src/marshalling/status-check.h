#pragma once

#include "marshalling/lengths.h"

namespace outrigger {

// Why a call that has just returned failed: it threw, or its status says so. Nothing if it went well.
std::optional<Failure> FailureOfCall(Library& library, const v1::Member& member, const Surroundings& call,
                                     int error_number);

}  // namespace outrigger
