#pragma once

#include <atomic>

namespace outrigger {

// Waking a thread costs about as much as all the rest of a call. So a thread that has run out of work stays
// awake for a moment, until `ready` is set, before it sleeps. Where that does not pay, because work comes
// seldom or the processors are busy, it tries less and less often.
void SpinUntil(const std::atomic<bool>& ready);

}  // namespace outrigger
