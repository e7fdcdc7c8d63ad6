#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace outrigger {

// A stream socket that never blocks, and sends small writes without delay. Programs that the library
// runs do not inherit it. One thread may send while another receives or waits.
//
// An `ip` is a numeric address, in brackets for IPv6. Functions that make a socket throw
// `std::runtime_error` with the system's reason.
class Socket {
 public:
  // What `Wait` should watch one socket for, and what it found.
  struct Watch {
    const Socket* socket = nullptr;
    bool wants_read = false;
    bool wants_write = false;
    // A socket that has failed counts as both, so that the next use of it reports the failure.
    bool readable = false;
    bool writable = false;
  };

  // No other socket can take the port, or share it, while this one listens.
  static Socket Listen(const std::string& ip, int port);
  // Waits until the connection is made or refused.
  static Socket Connect(const std::string& ip, int port);
  // Two sockets that are connected to each other.
  static std::pair<Socket, Socket> Pair();

  // Waits until a socket is ready, or the timeout has passed. It may return early.
  static void Wait(std::span<Watch> watches, std::optional<std::chrono::milliseconds> timeout);

  Socket(Socket&& other) noexcept : handle_(std::exchange(other.handle_, kNone)) {}
  Socket& operator=(Socket&&) = delete;
  ~Socket();

  // The next connection to a listening socket, unless none is waiting.
  [[nodiscard]] std::optional<Socket> Accept() const;

  // Both return how many bytes they moved, which is 0 if the socket is not ready. They return
  // nothing once the connection has ended.
  [[nodiscard]] std::optional<size_t> Send(std::string_view bytes) const;
  [[nodiscard]] std::optional<size_t> Receive(std::span<char> buffer) const;

  // The TCP ports of this end and of the other. Each is 0 if the system does not say.
  [[nodiscard]] int port() const;
  [[nodiscard]] int peer_port() const;

 private:
  static constexpr intptr_t kNone = -1;

  // Takes what the system returned for a new socket, and throws if that was a failure.
  explicit Socket(intptr_t handle);

  intptr_t handle_;
};

}  // namespace outrigger
