#pragma once

#include <memory>
#include <string>

#include "session/session-table.h"
#include "settings/settings.h"
#include "carriers/listen-address.h"

namespace outrigger {

// The gRPC server. One thread serves all its RPCs, and never blocks on the library.
class Server {
 public:
  // Listens, or throws `std::runtime_error`. Clients wait until `Run`.
  Server(const Settings& settings, const ListenAddress& address);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  [[nodiscard]] const std::string& address() const { return address_; }

  // Makes the calling thread the transport thread.
  [[noreturn]] void Run(Library& library, SessionTable& sessions);

 private:
  struct Grpc;

  const std::string& token_;
  std::unique_ptr<Grpc> grpc_;
  std::string address_;
};

}  // namespace outrigger
