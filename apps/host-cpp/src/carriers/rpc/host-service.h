#pragma once

#include <memory>
#include <string>

#include "session/session-table.h"
#include "carriers/rpc/rpc-handler.h"
#include "carriers/rpc/send-queue.h"

namespace outrigger {

inline constexpr uint32_t kProtocolVersion = 1;

// The responder for one of the three RPCs of host.proto, or null if `method` is none of them.
std::unique_ptr<RpcHandler> RespondAsHost(const std::string& method, Library& library, SessionTable& sessions,
                                         const std::shared_ptr<SendQueue>& outbox);

}  // namespace outrigger
