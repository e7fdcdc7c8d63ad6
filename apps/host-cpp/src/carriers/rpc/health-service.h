#pragma once

#include <memory>
#include <string>
#include <unordered_map>

#include "session/session-table.h"
#include "carriers/rpc/rpc-handler.h"
#include "carriers/rpc/send-queue.h"

namespace outrigger {

// The `grpc.health.v1.Health` service. It belongs to the transport thread.
class Health {
 public:
  explicit Health(SessionTable& sessions) : sessions_(sessions) {}

  // Null if `method` is not one of this service's.
  std::unique_ptr<RpcHandler> Respond(const std::string& method, SendQueue& outbox);

  // Nothing announces that a thread is stuck, so while anyone watches, `Refresh` must be called now and then.
  [[nodiscard]] bool is_watched() const { return !watchers_.empty(); }
  void Refresh();

 private:
  class Checker;

  [[nodiscard]] bool IsServing() const { return !sessions_.draining() && !sessions_.scheduler.IsStuck(); }

  SessionTable& sessions_;
  // What each was last told.
  std::unordered_map<SendQueue*, bool> watchers_;
};

}  // namespace outrigger
