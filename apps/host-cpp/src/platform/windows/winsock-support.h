#pragma once

#include <winsock2.h>
#include <ws2tcpip.h>

#include <memory>
#include <stdexcept>
#include <string>

namespace outrigger {

// Throws the `std::runtime_error` that describes one of Winsock's error codes.
[[noreturn]] inline void ThrowWinsockError(int code) {
  switch (code) {
    case WSAEADDRINUSE: throw std::runtime_error("Address already in use");
    case WSAEACCES: throw std::runtime_error("The port is in use, or Windows has reserved it");
    case WSAEADDRNOTAVAIL: throw std::runtime_error("The address is not this machine's");
    case WSAECONNREFUSED: throw std::runtime_error("Connection refused");
    case WSAHOST_NOT_FOUND: throw std::runtime_error("The name is not known");
    default: throw std::runtime_error("Winsock error " + std::to_string(code));
  }
}

// The addresses of a TCP end point. `flags` are those of `getaddrinfo`. Every use of the network
// begins here, so this also starts Winsock, which is never stopped.
inline auto LookUpAddress(const std::string& name, int port, int flags) {
  static const int start_error = [] {
    WSADATA data;
    return WSAStartup(MAKEWORD(2, 2), &data);
  }();
  if (start_error != 0) ThrowWinsockError(start_error);

  const addrinfo hints{.ai_flags = flags, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  const int error = getaddrinfo(name.c_str(), std::to_string(port).c_str(), &hints, &found);
  if (error != 0) ThrowWinsockError(error);
  return std::shared_ptr<addrinfo>(found, [](addrinfo* list) { freeaddrinfo(list); });
}

}  // namespace outrigger
