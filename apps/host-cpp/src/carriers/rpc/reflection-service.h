#pragma once

#include <memory>
#include <string>

#include "carriers/rpc/rpc-handler.h"
#include "carriers/rpc/send-queue.h"

namespace outrigger {

// The handler for gRPC's reflection service, or null if `method` is not its RPC. Tools such as grpcurl
// learn the host's protocol from it. grpc++ has such a service too, but that one starts a pool of
// threads, and lists only services that have generated code.
std::unique_ptr<RpcHandler> ReflectionHandlerFor(const std::string& method, SendQueue& responses);

}  // namespace outrigger
