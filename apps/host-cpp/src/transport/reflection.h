#pragma once

#include <memory>
#include <string>

#include "transport/outbox.h"
#include "transport/responder.h"

namespace outrigger {

// The responder for gRPC's reflection service, or null if `method` is not its RPC. grpc++'s own would
// add a pool of threads, and lists only services that have generated code.
std::unique_ptr<Responder> RespondAsReflection(const std::string& method, Outbox& outbox);

}  // namespace outrigger
