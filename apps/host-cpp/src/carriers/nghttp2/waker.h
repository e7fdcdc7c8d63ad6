#pragma once

#include <array>
#include <atomic>
#include <tuple>
#include <utility>

#include "platform/socket.h"

namespace outrigger {

// Lets any thread end the server thread's wait, by making a socket readable.
class Waker {
 public:
  // The socket that the server thread watches.
  [[nodiscard]] const Socket& socket() const { return ends_.first; }

  void Wake() {
    if (!awake_.exchange(true)) std::ignore = ends_.second.Send("!");
  }

  // The server thread has stopped waiting. Until `Arm`, `Wake` costs no system call.
  void Disarm(bool socket_is_readable) {
    awake_ = true;
    std::array<char, 64> discarded{};
    if (socket_is_readable) std::ignore = ends_.first.Receive(discarded);
  }

  // The server thread must look for work once more after this, before it waits.
  void Arm() { awake_ = false; }

 private:
  const std::pair<Socket, Socket> ends_ = Socket::Pair();
  std::atomic<bool> awake_ = false;
};

}  // namespace outrigger
