#include "platform/network.h"

#include <netdb.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <stdexcept>

namespace outrigger {

static_assert(kLongestSocketPath < sizeof(sockaddr_un::sun_path));

std::string ResolveHostName(const std::string& name) {
  addrinfo* found = nullptr;
  const int error = getaddrinfo(name.c_str(), nullptr, nullptr, &found);
  if (error != 0) throw std::runtime_error(gai_strerror(error));
  std::array<char, NI_MAXHOST> digits{};
  getnameinfo(found->ai_addr, found->ai_addrlen, digits.data(), digits.size(), nullptr, 0, NI_NUMERICHOST);
  const bool is_ipv6 = found->ai_family == AF_INET6;
  freeaddrinfo(found);
  const std::string address = digits.data();
  return is_ipv6 ? "[" + address + "]" : address;
}

bool IsStaleSocket(const std::string& path) {
  sockaddr_un peer{AF_UNIX, {}};
  path.copy(std::data(peer.sun_path), kLongestSocketPath);
  const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  const bool connected = connect(probe, static_cast<sockaddr*>(static_cast<void*>(&peer)), sizeof peer) == 0;
  const bool refused = !connected && errno == ECONNREFUSED;
  close(probe);
  return refused;
}

}  // namespace outrigger
