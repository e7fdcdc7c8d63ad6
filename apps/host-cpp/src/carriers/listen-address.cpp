#include "carriers/listen-address.h"

#include <netdb.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <stdexcept>

#include "values/concat.h"
#include "values/memory.h"

namespace outrigger {

namespace {

[[noreturn]] void RefuseAddress(const std::string& text, std::string_view cause) {
  throw std::runtime_error(Concat("cannot listen on ", text, ": ", cause));
}

// gRPC reads an address as a URI.
std::string UriOfSocket(const std::string& path) {
  std::string uri = "unix:";
  for (const char character : path) {
    constexpr std::string_view kDigits = "0123456789ABCDEF";
    const auto code = static_cast<unsigned char>(character);
    uri += std::isalnum(code) != 0 || character == '/' ? std::string{character}
                                                       : std::string{'%', kDigits[code / 16], kDigits[code % 16]};
  }
  return uri;
}

}  // namespace

ListenAddress::ListenAddress(const std::string& text) : text_(text) {
  if (text.empty()) throw std::runtime_error("there is no address. Pass --listen unix:PATH or --listen HOST:PORT");
  if (text.starts_with("unix:")) {
    const std::string path = text.substr(text.starts_with("unix://") ? 7 : 5);
    if (path.empty()) RefuseAddress(text, "the path is empty");
    path_ = std::filesystem::absolute(path).lexically_normal();
    if (path_.size() >= sizeof(sockaddr_un::sun_path)) RefuseAddress(text, "a socket's path holds at most 107 bytes");
    return;
  }
  const size_t colon = text.rfind(':');
  port_ = colon == std::string::npos ? "" : text.substr(colon + 1);
  if (colon == 0 || port_.empty() || port_.size() > 5 || port_.find_first_not_of("0123456789") != std::string::npos ||
      std::stoi(port_) > UINT16_MAX) {
    RefuseAddress(text, "an address is unix:PATH or HOST:PORT");
  }
  const std::string host = text.starts_with('[') ? text.substr(1, colon - 2) : text.substr(0, colon);
  Resolve(host == "localhost" ? "127.0.0.1" : host);
}

void ListenAddress::Resolve(const std::string& host) {
  addrinfo* found = nullptr;
  if (const int error = getaddrinfo(host.c_str(), nullptr, nullptr, &found); error != 0)
    RefuseAddress(text_, gai_strerror(error));
  std::array<char, NI_MAXHOST> digits{};
  getnameinfo(found->ai_addr, found->ai_addrlen, digits.data(), digits.size(), nullptr, 0, NI_NUMERICHOST);
  ip_ = found->ai_family == AF_INET6 ? Concat("[", digits.data(), "]") : digits.data();
  freeaddrinfo(found);
}

void ListenAddress::RequireProtection(const Settings& settings) const {
  if (!is_tcp()) return;
  if (settings.token.empty()) {
    throw std::runtime_error(
        Concat("listening on TCP (", text_, ") needs a token. Pass --token-file, or set OUTRIGGER_TOKEN"));
  }
  if (!ip_.starts_with("127.") && ip_ != "[::1]" && settings.tls_cert.empty() && !settings.insecure) {
    throw std::runtime_error(
        Concat("listening beyond loopback (", text_, ") needs TLS. Pass --tls-cert and --tls-key, or --insecure"));
  }
}

void ListenAddress::RequireVacant() const {
  if (is_tcp()) return;
  const std::filesystem::path path(path_);
  if (!is_directory(path.parent_path())) RefuseAddress(text_, "its folder does not exist");
  if (!exists(path)) return;
  if (!is_socket(path)) RefuseAddress(text_, "that file is not a socket. Choose another path");
  sockaddr_un peer{AF_UNIX, {}};
  Copy(&peer.sun_path, path_.data(), path_.size());
  const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  const bool stale =
      connect(probe, static_cast<sockaddr*>(static_cast<void*>(&peer)), sizeof peer) != 0 && errno == ECONNREFUSED;
  close(probe);
  if (!stale) RefuseAddress(text_, "it is in use by another process. Stop that one, or choose another path");
}

void ListenAddress::RemoveSocket() const {
  if (!is_tcp()) unlink(path_.c_str());
}

std::string ListenAddress::ToListen() const { return is_tcp() ? Concat(ip_, ":", port_) : UriOfSocket(path_); }

std::string ListenAddress::ToDial() const {
  if (!is_tcp()) return UriOfSocket(path_);
  if (ip_.starts_with('[')) return Concat("ipv6:", ip_ == "[::]" ? "[::1]" : ip_, ":", port_);
  return Concat("ipv4:", ip_ == "0.0.0.0" ? "127.0.0.1" : ip_, ":", port_);
}

std::string ListenAddress::WithPort(int port) const {
  return is_tcp() ? Concat(text_.substr(0, text_.rfind(':') + 1), port) : text_;
}

}  // namespace outrigger
