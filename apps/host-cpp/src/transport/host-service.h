#pragma once

#include <memory>
#include <string>

#include "session/sessions.h"
#include "transport/responder.h"

namespace outrigger {

inline constexpr uint32_t kProtocolVersion = 1;

// The responder for one of the three RPCs of host.proto, or null if `method` is none of them.
std::unique_ptr<Responder> RespondAsHost(const std::string& method, Library& library, Sessions& sessions,
                                         const std::shared_ptr<Outbox>& outbox);

}  // namespace outrigger
