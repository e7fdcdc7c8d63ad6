#pragma once

#include "marshalling/call-context.h"

namespace outrigger {

// These write the call's one argument to memory that the library may be using. Nothing changes
// unless the whole argument fits. Whatever the memory then points to stays alive until the pointer
// is overwritten, or until `keeper` ends.

// Writes one value. With a null keeper, what it points to may stay alive until the client leaves.
void StoreValue(const CallContext& context, const NativeType& type, Region place, Object* keeper);

// Writes an array of elements.
void StoreElements(const CallContext& context, const NativeType& element, Region place, Object& keeper);

}  // namespace outrigger
