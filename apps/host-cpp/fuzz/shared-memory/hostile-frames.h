#pragma once

#include <string>
#include <vector>

#include "../mutator.h"

namespace outrigger::fuzz {

// The encoded frames of a valid conversation with the fuzzer's library.
std::vector<std::string> ValidFrames(Mutator& mutator);

// Changes a message, a header or any bytes of one frame, or drops, repeats or moves it.
void MutateSomeFrame(std::vector<std::string>& frames, Mutator& mutator);

// A value for a shared word that now holds `current`. It is often near that, or a ring's size away.
uint32_t HostileWord(uint32_t current, size_t ring_bytes, Mutator& mutator);

}  // namespace outrigger::fuzz
