#pragma once

#include <string>

#include "carriers/rpc/listen-address.h"

namespace outrigger {

// The address as grpc++ takes it for a server.
std::string TargetToListenOn(const ListenAddress& address);

// The address as grpc++ takes it for a client on the same machine as the server.
std::string TargetToDial(const ListenAddress& address);

}  // namespace outrigger
