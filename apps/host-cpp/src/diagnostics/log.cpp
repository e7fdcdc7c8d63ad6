#include "diagnostics/log.h"

#include <unistd.h>

#include <array>
#include <ctime>

#include "platform/files.h"
#include "diagnostics/json-text.h"
#include "values/concat.h"

namespace outrigger {

void Log::Write(Level level, const char* name, std::string_view message) {
  if (level < level_) return;
  timespec now{};
  clock_gettime(CLOCK_REALTIME, &now);
  tm parts{};
  std::array<char, 32> seconds{};
  strftime(seconds.data(), seconds.size(), "%FT%T", gmtime_r(&now.tv_sec, &parts));
  const std::string milliseconds = std::to_string(1000 + now.tv_nsec / 1000000).substr(1);
  WriteAll(STDERR_FILENO, Concat(R"({"time":")", seconds.data(), ".", milliseconds, R"(Z","level":")", name,
                                 R"(","message":)", JsonText(message), "}\n"));
}

}  // namespace outrigger
