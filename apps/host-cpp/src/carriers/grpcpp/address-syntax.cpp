#include "carriers/grpcpp/address-syntax.h"

#include "values/concat.h"

namespace outrigger {

namespace {

// grpc++ reads an address as a URI, so other characters than letters, digits and slashes are escaped.
std::string UriOfSocket(const std::string& path) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string uri = "unix:";
  for (const char character : path) {
    const auto code = static_cast<unsigned char>(character);
    if (std::isalnum(code) != 0 || character == '/') {
      uri += character;
    } else {
      uri.append({'%', kDigits[code / 16], kDigits[code % 16]});
    }
  }
  return uri;
}

}  // namespace

std::string TargetToListenOn(const ListenAddress& address) {
  return address.is_tcp() ? Concat(address.ip(), ":", address.port()) : UriOfSocket(address.path());
}

std::string TargetToDial(const ListenAddress& address) {
  if (!address.is_tcp()) return UriOfSocket(address.path());
  const std::string ip = address.IpToDial();
  return Concat(ip.starts_with('[') ? "ipv6:" : "ipv4:", ip, ":", address.port());
}

}  // namespace outrigger
