#pragma once

#include "session/session.h"

namespace outrigger {

// Runs a call on this thread, unless it was withdrawn, and sends its one result.
void RunCall(Session& session, PendingCall& pending);

// Answers a call that does not run.
void RefuseCall(Session& session, uint32_t id, const Failure& failure);

}  // namespace outrigger
