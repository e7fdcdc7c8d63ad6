#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <unordered_map>

#include "carriers/rpc/rpc-handler.h"
#include "carriers/rpc/send-queue.h"
#include "session/session-table.h"

namespace outrigger {

// The standard `grpc.health.v1.Health` service. A host is healthy unless it is shutting down or its
// library thread is stuck. It belongs to the server thread.
class HealthService {
 public:
  // Nothing announces that a thread is stuck. So while anyone watches, the server must call `Refresh`
  // at least this often.
  static constexpr auto kRefreshInterval = std::chrono::milliseconds(100);

  explicit HealthService(SessionTable& sessions) : sessions_(sessions) {}

  // Null if `method` is not one of this service's.
  std::unique_ptr<RpcHandler> HandlerFor(const std::string& method, SendQueue& responses);

  [[nodiscard]] bool is_watched() const { return !watchers_.empty(); }
  // Tells each watcher the host's health, if that has changed.
  void Refresh();

 private:
  class Handler;

  [[nodiscard]] bool IsServing() const { return !sessions_.draining() && !sessions_.scheduler.IsStuck(); }

  SessionTable& sessions_;
  // The open `Watch` RPCs, and whether each was last told that the host is serving.
  std::unordered_map<SendQueue*, bool> watchers_;
};

}  // namespace outrigger
