#include "startup/probe.h"

#include "carriers/rpc/server.h"
#include "platform/file.h"
#include "settings/settings.h"
#include "values/concat.h"

namespace outrigger {

int Probe(std::span<const std::string_view> arguments) {
  try {
    if (Server::IsServing(Settings::Read(arguments))) return 0;
    StandardStream::Error().Write("The host is not serving.\n");
  } catch (const std::exception& error) {
    StandardStream::Error().Write(Concat("The probe failed: ", error.what(), "\n"));
  }
  return 1;
}

}  // namespace outrigger
