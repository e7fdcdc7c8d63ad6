#pragma once

#include <string>
#include <string_view>

#include "settings/settings.h"

namespace outrigger {

// The `listen` setting, which names a Unix socket or a TCP end point. The constructor and the `Require`
// methods throw `std::runtime_error`.
class ListenAddress {
 public:
  explicit ListenAddress(const std::string& text);

  // Any process can connect to a TCP port, so that needs a token. Beyond loopback it needs TLS too.
  void RequireProtection(const Settings& settings) const;

  // A gRPC library would replace any file at a socket's path, even a socket that is in use.
  void RequireVacant() const;
  void RemoveSocket() const;

  // Throws the error that says why the host cannot listen here.
  [[noreturn]] void Refuse(std::string_view cause) const;

  [[nodiscard]] bool is_tcp() const { return path_.empty(); }
  [[nodiscard]] bool is_loopback() const { return ip_.starts_with("127.") || ip_ == "[::1]"; }
  // The absolute path of a Unix socket.
  [[nodiscard]] const std::string& path() const { return path_; }
  // The numeric address, in brackets for IPv6. A name is resolved once, so that the address which was
  // checked is the one that is listened on.
  [[nodiscard]] const std::string& ip() const { return ip_; }
  [[nodiscard]] int port() const { return port_; }

  // Where a process on this machine reaches the host. For "every interface" that is loopback.
  [[nodiscard]] std::string IpToDial() const;
  // The address as the operator wrote it, with the port that the system chose.
  [[nodiscard]] std::string WithPort(int port) const;

 private:
  void ParseUnix();
  void ParseTcp();

  std::string text_;
  std::string path_;
  std::string ip_;
  int port_ = 0;
};

}  // namespace outrigger
