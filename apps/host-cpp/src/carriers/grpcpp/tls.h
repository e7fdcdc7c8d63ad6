#pragma once

#include <grpcpp/security/credentials.h>
#include <grpcpp/security/server_credentials.h>

#include <memory>

#include "settings/settings.h"

namespace outrigger {

// The credentials that the TLS settings describe, or plaintext if there are none. Throws
// `std::runtime_error` if a file is missing or wrong.
std::shared_ptr<grpc::ServerCredentials> ServerCredentialsFor(const Settings& settings);

// The same for the `probe` command. It runs beside the host, with the same settings. So it trusts the
// host's own certificate, and offers that one if the host asks clients for a certificate.
std::shared_ptr<grpc::ChannelCredentials> ProbeCredentialsFor(const Settings& settings);

}  // namespace outrigger
