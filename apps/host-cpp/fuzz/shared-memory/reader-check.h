#pragma once

#include "../mutator.h"

namespace outrigger::fuzz {

// Feeds mutated frames and counts to a `FrameReader` alone, through a tiny ring. Throws `std::logic_error`
// unless it does just what a plain reading of the same bytes says. Returns whether it refused them.
bool CheckReader(Mutator& mutator);

}  // namespace outrigger::fuzz
