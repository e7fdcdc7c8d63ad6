#pragma once

#include "marshalling/call-context.h"
#include "session/session.h"

namespace outrigger {

// The operations of host.proto that use a library's members. Each throws `Failure`.

// Calls a function, a method or a constructor.
void CallMember(const CallContext& context);
// Reads a property or a variable.
void GetMember(const CallContext& context);
// Writes a property or a variable.
void SetMember(const CallContext& context);
// Calls a function pointer that the client has a handle to.
void ApplyFunction(const CallContext& context);
// Adds a callback or a sink to an event.
void Listen(Session& session, const CallContext& context);
// Removes a callback or a sink from every event.
void Unlisten(Session& session, const CallContext& context);

}  // namespace outrigger
