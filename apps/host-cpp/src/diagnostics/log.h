#pragma once

#include <atomic>
#include <cstdint>
#include <string_view>

namespace outrigger {

// The host's log: one line of JSON on standard error for each message. Any thread may write to it.
class Log {
 public:
  enum class Level : uint8_t { kDebug, kInfo, kWarn, kError, kOff };

  static void SetLevel(Level level) { level_ = level; }

  static void Debug(std::string_view message) { Write(Level::kDebug, "debug", message); }
  static void Info(std::string_view message) { Write(Level::kInfo, "info", message); }
  static void Warn(std::string_view message) { Write(Level::kWarn, "warn", message); }
  static void Error(std::string_view message) { Write(Level::kError, "error", message); }

 private:
  static void Write(Level level, const char* name, std::string_view message);

  static inline std::atomic<Level> level_ = Level::kInfo;
};

}  // namespace outrigger
