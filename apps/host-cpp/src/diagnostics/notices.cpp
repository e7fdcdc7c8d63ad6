#include "diagnostics/notices.h"

#include <array>
#include <cstdio>

#include "diagnostics/json-text.h"
#include "platform/process.h"
#include "values/concat.h"

namespace outrigger {

void Notices::Ready(std::string_view address) const {
  if (launched_) return Notify(Concat(R"({"ready":)", JsonText(address), R"(,"pid":)", CurrentProcessId(), "}"));
  output_.Write(Concat("listening on ", address, "\n"));
}

void Notices::Failed(std::string_view cause) const {
  if (launched_) return Notify(Concat(R"({"failed":)", JsonText(cause), "}"));
  StandardStream::Error().Write(Concat("outrigger-host: ", cause, "\n"));
}

void Notices::OutOfMemory(uint64_t resident_bytes) const {
  if (launched_) Notify(Concat(R"({"memory":)", resident_bytes, "}"));
}

void Notices::Overrun(std::string_view cause, std::string_view parameter) const {
  if (!launched_) return StandardStream::Error().Write(Concat("outrigger-host: ", cause, "\n"));
  Notify(Concat(R"({"overrun":)", JsonText(cause), R"(,"parameter":)", JsonText(parameter), "}"));
}

void Notices::Exception(uint32_t code) const {
  std::array<char, 64> line{};
  if (launched_ || supervised_) {
    std::snprintf(line.data(), line.size(), "\x1Eoutrigger:{\"exception\":%u}\n", code);
    output_.Write(line.data());
  } else {
    std::snprintf(line.data(), line.size(), "outrigger-host: unhandled exception 0x%08X\n", code);
    StandardStream::Error().Write(line.data());
  }
}

// The record separator lets the client tell a notice from what the library prints.
void Notices::Notify(std::string_view json) const { output_.Write(Concat("\x1Eoutrigger:", json, "\n")); }

}  // namespace outrigger
