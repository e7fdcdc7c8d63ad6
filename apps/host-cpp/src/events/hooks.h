#pragma once

#include "library/library.h"

namespace outrigger {

// An event's hooks are the library's functions that add and remove a handler. The contract names
// them in `EventHooks`. Both functions here throw `Failure` if the hook fails.

// Adds a handler to the event `member`. Returns the registration token, if the hook gives one.
uint64_t CallSubscribeHook(Library& library, uint32_t member, void* receiver, void* handler);

// Removes the handler. If the event has no hook for that, it subscribes a null handler.
void CallUnsubscribeHook(Library& library, uint32_t member, void* receiver, void* handler, uint64_t token);

}  // namespace outrigger
