#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>

namespace outrigger {

// Looks a setting up by its name: first as a flag such as `--max-clients`, and then as an environment
// variable such as `OUTRIGGER_MAX_CLIENTS`. Each method throws `std::runtime_error` for a bad value.
class SettingSource {
 public:
  explicit SettingSource(std::span<const std::string_view> arguments);

  // A setting that is not given is empty, false or `fallback`.
  std::string Text(const std::string& name);
  bool Switch(const std::string& name);
  uint64_t Number(const std::string& name, uint64_t fallback, uint64_t least, uint64_t most);

  // Call this last. It throws if there is a flag that no other method was asked for.
  void RejectUnknownFlags() const;

 private:
  std::map<std::string, std::string> flags_;
};

}  // namespace outrigger
