#pragma once

#include "session/session.h"

namespace outrigger {

// Runs a call on this thread and sends its result. It does nothing if the call was withdrawn.
void RunCall(Session& session, PendingCall& pending);

// Sends a failure as the result of a call that will not run.
void RefuseCall(Session& session, uint32_t id, const Failure& failure);

}  // namespace outrigger
