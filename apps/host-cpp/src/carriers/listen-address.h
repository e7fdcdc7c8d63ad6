#pragma once

#include <string>

#include "settings/settings.h"

namespace outrigger {

// The `listen` setting: a Unix socket, or a TCP end point. Methods throw `std::runtime_error`.
class ListenAddress {
 public:
  explicit ListenAddress(const std::string& text);

  [[nodiscard]] bool is_tcp() const { return path_.empty(); }
  void RequireProtection(const Settings& settings) const;

  // gRPC would replace any socket, even one that is in use.
  void RequireVacant() const;
  void RemoveSocket() const;

  // In gRPC's syntax.
  [[nodiscard]] std::string ToListen() const;
  // Where a process on this machine reaches the host.
  [[nodiscard]] std::string ToDial() const;
  // As the operator wrote it, with the port that the system chose.
  [[nodiscard]] std::string WithPort(int port) const;
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void Resolve(const std::string& host);

  std::string text_;
  std::string path_;
  // Numeric, so that what is checked is what is listened on.
  std::string ip_;
  std::string port_;
};

}  // namespace outrigger
