#include "carriers/rpc/listen-address.h"

#include <stdexcept>

#include "platform/network.h"
#include "values/concat.h"

namespace outrigger {

namespace {

bool IsPortNumber(const std::string& text) {
  const bool all_digits = text.find_first_not_of("0123456789") == std::string::npos;
  return all_digits && !text.empty() && text.size() <= 5 && std::stoi(text) <= UINT16_MAX;
}

}  // namespace

ListenAddress::ListenAddress(const std::string& text) : text_(text) {
  if (text.empty()) throw std::runtime_error("there is no address. Pass --listen unix:PATH or --listen HOST:PORT");
  if (text.starts_with("unix:")) {
    ParseUnix();
  } else {
    ParseTcp();
  }
}

void ListenAddress::ParseUnix() {
  const std::string_view scheme = text_.starts_with("unix://") ? "unix://" : "unix:";
  const std::string path = text_.substr(scheme.size());
  if (path.empty()) Refuse("the path is empty");
  path_ = std::filesystem::absolute(path).lexically_normal().string();
  if (path_.size() > kLongestSocketPath) Refuse(Concat("a socket's path holds at most ", kLongestSocketPath, " bytes"));
}

void ListenAddress::ParseTcp() {
  const size_t colon = text_.rfind(':');
  if (colon == 0 || colon == std::string::npos || !IsPortNumber(text_.substr(colon + 1))) {
    Refuse("an address is unix:PATH or HOST:PORT");
  }
  port_ = std::stoi(text_.substr(colon + 1));
  const std::string name = text_.starts_with('[') ? text_.substr(1, colon - 2) : text_.substr(0, colon);
  try {
    ip_ = ResolveHostName(name == "localhost" ? "127.0.0.1" : name);
  } catch (const std::runtime_error& error) {
    Refuse(error.what());
  }
}

void ListenAddress::Refuse(std::string_view cause) const {
  throw std::runtime_error(Concat("cannot listen on ", text_, ": ", cause));
}

void ListenAddress::RequireProtection(const Settings& settings) const {
  if (!is_tcp()) return;
  if (settings.token.empty()) {
    throw std::runtime_error(
        Concat("listening on TCP (", text_, ") needs a token. Pass --token-file, or set OUTRIGGER_TOKEN"));
  }
  if (!is_loopback() && settings.tls_cert.empty() && !settings.insecure) {
    throw std::runtime_error(
        Concat("listening beyond loopback (", text_, ") needs TLS. Pass --tls-cert and --tls-key, or --insecure"));
  }
}

void ListenAddress::RequireVacant() const {
  if (is_tcp()) return;
  const std::filesystem::path path(path_);
  if (!is_directory(path.parent_path())) Refuse("its folder does not exist");
  if (!exists(path)) return;
  if (!is_socket(path)) Refuse("that file is not a socket. Choose another path");
  if (!IsStaleSocket(path_)) Refuse("it is in use by another process. Stop that one, or choose another path");
}

void ListenAddress::RemoveSocket() const {
  std::error_code ignored;
  if (!is_tcp()) std::filesystem::remove(path_, ignored);
}

std::string ListenAddress::IpToDial() const {
  if (ip_ == "0.0.0.0") return "127.0.0.1";
  if (ip_ == "[::]") return "[::1]";
  return ip_;
}

std::string ListenAddress::WithPort(int port) const {
  return is_tcp() ? Concat(text_.substr(0, text_.rfind(':') + 1), port) : text_;
}

}  // namespace outrigger
