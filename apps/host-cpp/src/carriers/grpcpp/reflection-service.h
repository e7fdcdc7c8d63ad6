#pragma once

#include <memory>
#include <string>

#include "carriers/rpc/send-queue.h"
#include "carriers/rpc/rpc-handler.h"

namespace outrigger {

// The responder for gRPC's reflection service, or null if `method` is not its RPC. grpc++'s own would
// add a pool of threads, and lists only services that have generated code.
std::unique_ptr<RpcHandler> RespondAsReflection(const std::string& method, SendQueue& outbox);

}  // namespace outrigger
