#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <span>
#include <string>

#include "diagnostics/log.h"
#include "outrigger/v1/host.pb.h"

namespace outrigger {

// The host's settings, which host.proto lists and explains. A text that is not set is empty.
struct Settings {
  // Reads the command line and the environment, and throws `std::runtime_error` for a bad value. It
  // removes the token from the environment, so no other thread may be running yet.
  static Settings Read(std::span<const std::string_view> arguments);

  // Whether a client started this host for itself, as opposed to an operator who serves it.
  [[nodiscard]] bool launched() const { return !private_folder.empty(); }
  // Whether the host exits when its standard input ends.
  [[nodiscard]] bool watches_parent() const { return launched() || supervised; }

  std::string contract;
  std::filesystem::path directory;
  std::string library;
  std::string listen;
  std::filesystem::path private_folder;
  bool supervised = false;
  std::string token;
  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  bool insecure = false;
  // The folder, which is empty for `off`. If the setting is not given, the folder depends on the address.
  std::optional<std::filesystem::path> shared_memory;
  bool notices_on_stderr = false;
  size_t concurrency = 1;
  bool single_threaded_apartment = false;
  std::optional<uint32_t> code_page;
  std::string check;
  v1::Limits limits;
  uint64_t max_memory = 0;
  std::chrono::milliseconds stuck{};
  std::chrono::milliseconds drain{};
  Log::Level log_level = Log::Level::kInfo;
};

}  // namespace outrigger
