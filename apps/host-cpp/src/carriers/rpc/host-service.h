#pragma once

#include <memory>
#include <string>

#include "carriers/rpc/rpc-handler.h"
#include "carriers/rpc/send-queue.h"
#include "session/session-table.h"

namespace outrigger {

// The handler for one of the three RPCs of `outrigger.v1.Host`, or null if `method` is none of them.
std::unique_ptr<RpcHandler> HostServiceHandlerFor(const std::string& method, Library& library, SessionTable& sessions,
                                                  const std::filesystem::path& memory_folder,
                                                  const std::shared_ptr<SendQueue>& responses);

}  // namespace outrigger
