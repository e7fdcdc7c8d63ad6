#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "carriers/rpc/health-service.h"
#include "carriers/rpc/rpc-handler.h"
#include "carriers/rpc/send-queue.h"
#include "session/session-table.h"

namespace outrigger {

// Checks the token of each new RPC, and chooses its handler. It belongs to the server thread.
class RpcRouter {
 public:
  // The headers of a new RPC.
  struct Headers {
    // As in `/outrigger.v1.Host/Attach`.
    std::string method;
    std::string_view authorization;
    // Who is calling. It is asked for only to log a refusal.
    std::function<std::string()> peer;
  };

  // With an empty token, every caller is let in. With an empty folder, no session shares memory.
  RpcRouter(const std::string& token, Library& library, SessionTable& sessions,
            std::filesystem::path memory_folder = {})
      : token_(token),
        library_(library),
        sessions_(sessions),
        memory_folder_(std::move(memory_folder)),
        health_(sessions) {}

  // Throws `Status` to refuse the RPC.
  std::unique_ptr<RpcHandler> Route(const Headers& headers, const std::shared_ptr<SendQueue>& responses);

  // Whether a caller with this `authorization` header may use every RPC.
  [[nodiscard]] bool Admits(std::string_view authorization) const;

  HealthService& health() { return health_; }

 private:
  const std::string& token_;
  Library& library_;
  SessionTable& sessions_;
  const std::filesystem::path memory_folder_;
  HealthService health_;
};

}  // namespace outrigger
