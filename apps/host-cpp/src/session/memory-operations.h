#pragma once

#include "session/exchange.h"

namespace outrigger {

// The operations of host.proto that reach native memory through a handle. Each throws `Failure`.
void AllocateMemory(const Exchange& exchange);
void ReadMemory(const Exchange& exchange);
void ReadMemoryAsText(const Exchange& exchange);
void WriteMemory(const Exchange& exchange);
void LoadElement(const Exchange& exchange);
void StoreElement(const Exchange& exchange);
void AddressElement(const Exchange& exchange);

}  // namespace outrigger
