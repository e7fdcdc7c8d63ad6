#pragma once

#include "../fuzzed-library.h"
#include "callbacks/shim-api.h"
#include "session/session-table.h"

namespace outrigger::fuzz {

// An engine with the fuzzer's library, and no server. It must never be destroyed, since its threads never end.
struct SimulatedHost {
  SimulatedHost(size_t concurrency, uint32_t most_clients) : scheduler(concurrency, false, {}, std::chrono::hours(1)) {
    // Small limits keep each input quick.
    limits.set_max_value_bytes(1 << 20);
    limits.set_max_depth(30);
    limits.set_max_handles(100);
    limits.set_max_queued_calls(100);
    limits.set_max_queued_bytes(4 << 20);
    limits.set_max_clients(most_clients);
    library.Load({}, "", HostApi());
  }

  v1::Limits limits;
  Library library{EncodeFuzzedContract()};
  Scheduler scheduler;
  SessionTable sessions{limits, scheduler};
};

}  // namespace outrigger::fuzz
