#pragma once

#include <grpcpp/security/credentials.h>
#include <grpcpp/security/server_credentials.h>

#include <memory>

#include "settings/settings.h"

namespace outrigger {

// Both give plaintext if there is no certificate, and throw `std::runtime_error` for settings that do not fit.
std::shared_ptr<grpc::ServerCredentials> ServerCredentialsFor(const Settings& settings);

// The probe runs beside the host, so it trusts the host's own certificate, and offers it if asked for one.
std::shared_ptr<grpc::ChannelCredentials> ProbeCredentialsFor(const Settings& settings);

}  // namespace outrigger
