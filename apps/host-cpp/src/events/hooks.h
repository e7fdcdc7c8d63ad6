#pragma once

#include "library/library.h"

namespace outrigger {

// Both call the hooks of the event `member` as `EventHooks` says, and throw `Failure` if one fails.

// Gives the registration token, if the hook returns one.
uint64_t CallSubscribeHook(Library& library, uint32_t member, void* receiver, void* handler);

void CallUnsubscribeHook(Library& library, uint32_t member, void* receiver, void* handler, uint64_t token);

}  // namespace outrigger
