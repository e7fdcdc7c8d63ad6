#include "startup/probe.h"

#include <unistd.h>

#include "platform/files.h"
#include "settings/settings.h"
#include "carriers/grpcpp/health-client.h"
#include "values/concat.h"

namespace outrigger {

int Probe(std::span<const std::string_view> arguments) {
  try {
    if (AskHealth(Settings::Read(arguments))) return 0;
    WriteAll(STDERR_FILENO, "The host is not serving.\n");
  } catch (const std::exception& error) {
    WriteAll(STDERR_FILENO, Concat("The probe failed: ", error.what(), "\n"));
  }
  return 1;
}

}  // namespace outrigger
