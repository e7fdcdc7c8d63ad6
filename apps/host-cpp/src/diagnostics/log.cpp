#include "diagnostics/log.h"

#include <array>
#include <chrono>
#include <cstdio>

#include "diagnostics/json-text.h"
#include "platform/file.h"
#include "values/concat.h"

namespace outrigger {

namespace {

// The present time, as in `2025-01-31T23:59:59.999Z`.
std::string Timestamp() {
  namespace chrono = std::chrono;
  const auto now = chrono::floor<chrono::milliseconds>(chrono::system_clock::now());
  const auto midnight = chrono::floor<chrono::days>(now);
  const chrono::year_month_day date(midnight);
  const chrono::hh_mm_ss time(now - midnight);
  std::array<char, 80> text{};
  std::snprintf(text.data(), text.size(), "%04d-%02u-%02uT%02d:%02d:%02d.%03dZ", static_cast<int>(date.year()),
                static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                static_cast<int>(time.hours().count()), static_cast<int>(time.minutes().count()),
                static_cast<int>(time.seconds().count()), static_cast<int>(time.subseconds().count()));
  return text.data();
}

}  // namespace

void Log::Write(Level level, const char* name, std::string_view message) {
  if (level < level_) return;
  StandardStream::Error().Write(
      Concat(R"({"time":")", Timestamp(), R"(","level":")", name, R"(","message":)", JsonText(message), "}\n"));
}

}  // namespace outrigger
