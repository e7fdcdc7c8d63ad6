#include "settings/settings.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "platform/file.h"
#include "platform/path.h"
#include "platform/process.h"
#include "settings/setting-source.h"
#include "values/concat.h"

namespace outrigger {

namespace {

// Limits are reported to the client, and this is the largest integer that a JavaScript number holds exactly.
constexpr uint64_t kMostBytes = (uint64_t{1} << 53U) - 1;

v1::Limits ReadLimits(SettingSource& source) {
  v1::Limits limits;
  limits.set_max_value_bytes(source.Number("max-value-bytes", 2147483648, 1, kMostBytes));
  limits.set_max_depth(source.Number("max-depth", 30, 1, 30));
  limits.set_max_handles(source.Number("max-handles", 4000000, 1, UINT32_MAX));
  limits.set_max_queued_calls(source.Number("max-queued-calls", 1000000, 1, UINT32_MAX));
  limits.set_max_queued_bytes(source.Number("max-queued-bytes", 4294967296, 1, kMostBytes));
  limits.set_max_clients(source.Number("max-clients", 1024, 1, UINT32_MAX));
  return limits;
}

// Reads the token, and hides it from the library and from programs that the library runs.
std::string TakeToken(const std::string& file) {
  std::string token = ReadEnvironment("OUTRIGGER_TOKEN");
  RemoveFromEnvironment("OUTRIGGER_TOKEN");
  if (!file.empty()) token = ReadSettingFile(file, "token-file");
  token.erase(token.find_last_not_of(" \t\r\n") + 1);
  token.erase(0, token.find_first_not_of(" \t\r\n"));
  if (token.empty() && !file.empty()) throw std::runtime_error(Concat("the token file ", file, " is empty"));
  return token;
}

Log::Level LevelNamed(const std::string& name, Log::Level fallback) {
  constexpr std::array<std::string_view, 5> kNames{"debug", "info", "warn", "error", "off"};
  if (name.empty()) return fallback;
  const auto* found = std::find(kNames.begin(), kNames.end(), name);
  if (found != kNames.end()) return static_cast<Log::Level>(found - kNames.begin());
  throw std::runtime_error(Concat("--log-level must be debug, info, warn, error or off, but is ", name));
}

// Paths are made absolute at the start, since the library may change the working directory.
std::filesystem::path AbsoluteUnlessEmpty(std::string_view text) {
  const std::filesystem::path path = PathFromUtf8(text);
  return path.empty() ? path : std::filesystem::absolute(path);
}

std::optional<std::filesystem::path> SharedMemoryFolderNamed(const std::string& text) {
  if (text.empty()) return std::nullopt;
  return AbsoluteUnlessEmpty(text == "off" ? "" : text);
}

bool NamesStderr(const std::string& notices) {
  if (notices.empty() || notices == "stdout" || notices == "stderr") return notices == "stderr";
  throw std::runtime_error(Concat("--notices must be stdout or stderr, but is ", notices));
}

}  // namespace

Settings Settings::Read(std::span<const std::string_view> arguments) {
  SettingSource source(arguments);
  Settings settings;
  settings.contract = source.Text("contract");
  settings.directory = AbsoluteUnlessEmpty(source.Text("directory"));
  if (settings.directory.empty()) settings.directory = AbsoluteUnlessEmpty(settings.contract).parent_path();
  settings.library = source.Text("library");
  settings.listen = source.Text("listen");
  settings.private_folder = AbsoluteUnlessEmpty(source.Text("private"));
  settings.supervised = source.Switch("supervised");
  settings.token = TakeToken(source.Text("token-file"));
  settings.tls_cert = source.Text("tls-cert");
  settings.tls_key = source.Text("tls-key");
  settings.tls_client_ca = source.Text("tls-client-ca");
  settings.insecure = source.Switch("insecure");
  settings.shared_memory = SharedMemoryFolderNamed(source.Text("shared-memory"));
  settings.notices_on_stderr = NamesStderr(source.Text("notices"));
  settings.concurrency = source.Number("concurrency", 1, 1, 1024);
  settings.single_threaded_apartment = source.Text("apartment") == "sta";
  constexpr uint64_t kNoCodePage = UINT32_MAX;
  const uint64_t code_page = source.Number("code-page", kNoCodePage, 0, UINT16_MAX);
  if (code_page != kNoCodePage) settings.code_page = code_page;
  settings.check = source.Text("check");
  settings.limits = ReadLimits(source);
  settings.max_memory = source.Number("max-memory", 0, 0, kMostBytes);
  settings.stuck = std::chrono::milliseconds(source.Number("stuck-ms", 60000, 1, UINT32_MAX));
  settings.drain = std::chrono::milliseconds(source.Number("drain-ms", 10000, 0, UINT32_MAX));
  const Log::Level default_level = settings.launched() ? Log::Level::kOff : Log::Level::kInfo;
  settings.log_level = LevelNamed(source.Text("log-level"), default_level);
  source.RejectUnknownFlags();
  return settings;
}

}  // namespace outrigger
