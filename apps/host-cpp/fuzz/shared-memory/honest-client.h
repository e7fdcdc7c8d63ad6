#pragma once

#include <cstdint>

#include "simulated-host.h"

namespace outrigger::fuzz {

// Runs one session that keeps to the protocol: calls, large values, callbacks and links, in a random
// order. Throws `std::logic_error` if an answer is wrong, or never comes.
void RunHonestClient(SimulatedHost& host, uint64_t seed, size_t steps);

}  // namespace outrigger::fuzz
