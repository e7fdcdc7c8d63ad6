#pragma once

#include "marshalling/call-context.h"

namespace outrigger {

// The operations of host.proto that use native memory through a handle. Each throws `Failure`.

// Allocates elements of a type, and returns a handle that owns them.
void AllocateMemory(const CallContext& context);
// Reads a run of elements.
void ReadMemory(const CallContext& context);
// Reads a run of code units as a string.
void ReadMemoryAsText(const CallContext& context);
// Writes a run of elements.
void WriteMemory(const CallContext& context);
// Reads one element, or some of its fields.
void LoadElement(const CallContext& context);
// Writes one element, or some of its fields.
void StoreElement(const CallContext& context);
// Returns a borrowed handle to an element or a field, or to the same memory as another type.
void AddressElement(const CallContext& context);

}  // namespace outrigger
