#pragma once

#include "session/exchange.h"

namespace outrigger {

// The operations of host.proto that reach a library's members. Each throws `Failure`.
void CallMember(const Exchange& exchange);
void GetMember(const Exchange& exchange);
void SetMember(const Exchange& exchange);
void ApplyFunction(const Exchange& exchange);
void Listen(const Exchange& exchange);
void Unlisten(const Exchange& exchange);

}  // namespace outrigger
