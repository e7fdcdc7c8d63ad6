#pragma once

#include <stdexcept>

#include "carriers/rpc/listen-address.h"
#include "settings/settings.h"

namespace outrigger {

// Throws `std::runtime_error` unless the settings ask for plaintext TCP on a loopback address, which is
// all that this server offers.
inline void RequireLoopbackTcp(const Settings& settings, const ListenAddress& address) {
  if (!settings.tls_cert.empty() || !settings.tls_key.empty() || !settings.tls_client_ca.empty()) {
    throw std::runtime_error("this host has no TLS of its own. Start it with `outrigger serve`, which adds TLS");
  }
  if (!address.is_tcp()) {
    address.Refuse("this host has no Unix sockets. Pass --listen 127.0.0.1:PORT and a token, or use `outrigger serve`");
  }
  if (!address.is_loopback()) {
    address.Refuse("this host listens on loopback only. Pass --listen 127.0.0.1:PORT, or use `outrigger serve`");
  }
}

}  // namespace outrigger
