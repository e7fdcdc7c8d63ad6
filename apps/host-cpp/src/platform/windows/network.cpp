#include "platform/network.h"

#include <array>

#include "platform/windows/winsock-support.h"

namespace outrigger {

std::string ResolveHostName(const std::string& name) {
  const auto found = LookUpAddress(name, 0, 0);
  std::array<char, NI_MAXHOST> digits{};
  getnameinfo(found->ai_addr, found->ai_addrlen, digits.data(), digits.size(), nullptr, 0, NI_NUMERICHOST);
  const std::string address = digits.data();
  return found->ai_family == AF_INET6 ? "[" + address + "]" : address;
}

// A Windows host never listens on a Unix socket, so no such file is left over from one.
bool IsStaleSocket(const std::string& /*path*/) { return false; }

}  // namespace outrigger
