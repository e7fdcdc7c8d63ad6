#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>

namespace outrigger {

// Flags, and failing those, environment variables. Each method throws `std::runtime_error` for a bad value.
class SettingSource {
 public:
  explicit SettingSource(std::span<const std::string_view> arguments);

  // Empty if it is not set.
  std::string Text(const std::string& name);
  bool Switch(const std::string& name);
  uint64_t Number(const std::string& name, uint64_t fallback, uint64_t least, uint64_t most);

  // Throws if there is a flag that nothing asked for.
  void RefuseOthers() const;

 private:
  std::map<std::string, std::string> flags_;
};

}  // namespace outrigger
