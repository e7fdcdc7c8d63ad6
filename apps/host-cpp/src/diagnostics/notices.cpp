#include "diagnostics/notices.h"

#include <fcntl.h>
#include <unistd.h>

#include "platform/files.h"
#include "diagnostics/json-text.h"
#include "values/concat.h"

namespace outrigger {

Notices::Notices(bool launched) : launched_(launched), output_(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3)) {}

void Notices::Ready(std::string_view address) const {
  if (launched_) return Notify(Concat(R"({"ready":)", JsonText(address), R"(,"pid":)", getpid(), "}"));
  WriteAll(output_, Concat("listening on ", address, "\n"));
}

void Notices::Failed(std::string_view cause) const {
  if (launched_) return Notify(Concat(R"({"failed":)", JsonText(cause), "}"));
  WriteAll(STDERR_FILENO, Concat("outrigger-host: ", cause, "\n"));
}

void Notices::Memory(uint64_t resident) const {
  if (launched_) Notify(Concat(R"({"memory":)", resident, "}"));
}

void Notices::Notify(std::string_view json) const { WriteAll(output_, Concat("\x1Eoutrigger:", json, "\n")); }

}  // namespace outrigger
