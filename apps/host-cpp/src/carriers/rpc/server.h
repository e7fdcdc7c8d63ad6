#pragma once

#include <memory>

#include "carriers/rpc/listen-address.h"
#include "carriers/rpc/rpc-router.h"
#include "settings/settings.h"

namespace outrigger {

// A gRPC server. It only moves bytes: the rest of this folder decides what each RPC does. One thread
// serves all RPCs, and never waits for the library.
//
// Each gRPC library has a folder beside this one, which defines the two static functions. A host is
// linked with one of them.
class Server {
 public:
  // Starts to listen, or throws `std::runtime_error`. Clients that connect wait until `Run`.
  static std::unique_ptr<Server> Listen(const Settings& settings, const ListenAddress& address);

  // Asks the host that has these settings for its health. Throws `std::runtime_error` if it does not answer.
  static bool IsServing(const Settings& settings);

  Server() = default;
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  virtual ~Server() = default;

  // The TCP port, which the system chose if the address gave 0.
  [[nodiscard]] virtual int port() const = 0;

  // Makes the calling thread the server thread. It never returns.
  virtual void Run(RpcRouter& router) = 0;
};

}  // namespace outrigger
