#include "diagnostics/notices.h"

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

// The record separator lets the client tell a notice from what the library prints.
void Notices::Notify(std::string_view json) const { output_.Write(Concat("\x1Eoutrigger:", json, "\n")); }

}  // namespace outrigger
