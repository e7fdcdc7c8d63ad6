#include "carriers/rpc/rpc-router.h"

#include "carriers/rpc/host-service.h"
#include "carriers/rpc/reflection-service.h"
#include "carriers/rpc/token.h"
#include "diagnostics/log.h"

namespace outrigger {

std::unique_ptr<RpcHandler> RpcRouter::Route(const Headers& headers, const std::shared_ptr<SendQueue>& responses) {
  // Health checks need no token, since an orchestrator's probes have none.
  if (auto handler = health_.HandlerFor(headers.method, *responses)) return handler;
  if (!Admits(headers.authorization)) {
    Log::Warn(Concat("Refused ", headers.peer(), ": its token is missing or wrong."));
    throw Status{Status::kUnauthenticated, "The token is missing or wrong."};
  }
  if (auto handler = HostServiceHandlerFor(headers.method, library_, sessions_, memory_folder_, responses))
    return handler;
  if (auto handler = ReflectionHandlerFor(headers.method, *responses)) return handler;
  throw Status{Status::kUnimplemented, "The host has no such RPC."};
}

bool RpcRouter::Admits(std::string_view authorization) const {
  return token_.empty() || CarriesToken(authorization, token_);
}

}  // namespace outrigger
