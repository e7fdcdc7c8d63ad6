#pragma once

#include "../mutator.h"
#include "simulated-host.h"

namespace outrigger::fuzz {

// How a session of a hostile client went.
struct HostileSession {
  // Whether a second thread changed the memory while the host used it.
  bool was_scribbled = false;
  // Whether the host ended the session with INVALID_ARGUMENT.
  bool was_refused = false;
};

// Runs one session whose client sends mutated frames, corrupts the shared words, or scribbles over all
// the memory. Throws `std::logic_error` if the host hangs, or ends the session in a way that it should not.
HostileSession RunHostileClient(SimulatedHost& host, Mutator& mutator);

}  // namespace outrigger::fuzz
