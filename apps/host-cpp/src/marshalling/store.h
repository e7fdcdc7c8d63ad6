#pragma once

#include "session/exchange.h"

namespace outrigger {

// Both write the exchange's argument to memory that the library may be using. Nothing changes unless all
// of it fits. What the memory then points to lives until it is overwritten, or its keeper ends.

// With no keeper, that is when the client leaves.
void StoreValue(const Exchange& exchange, const NativeType& type, Region place, Object* keeper);

void StoreElements(const Exchange& exchange, const NativeType& element, Region place, Object& keeper);

}  // namespace outrigger
