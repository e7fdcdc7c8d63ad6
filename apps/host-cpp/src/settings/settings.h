#pragma once

#include <chrono>
#include <filesystem>
#include <span>
#include <string>

#include "outrigger/v1/host.pb.h"
#include "diagnostics/log.h"

namespace outrigger {

// The settings that host.proto lists. Text is empty where it is not set.
struct Settings {
  // Throws `std::runtime_error`. It takes the token out of the environment, so no other thread may run yet.
  static Settings Read(std::span<const std::string_view> arguments);

  [[nodiscard]] bool launched() const { return !private_folder.empty(); }

  std::string contract;
  std::filesystem::path directory;
  std::string library;
  std::string listen;
  std::filesystem::path private_folder;
  bool supervised = false;
  std::string token;
  std::string tls_cert, tls_key, tls_client_ca;
  bool insecure = false;
  size_t concurrency = 1;
  v1::Limits limits;
  uint64_t max_memory = 0;
  std::chrono::milliseconds stuck{}, drain{};
  Log::Level log_level = Log::Level::kInfo;
};

}  // namespace outrigger
