#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <string>
#include <string_view>

namespace outrigger {

// Puts bytes in a file that exists only in memory, and returns a path to it. That is empty if the system
// refuses. The file stays open, since the loader knows a library by its path.
inline std::string MakeMemoryFile(const char* name, std::string_view bytes, bool survives_exec) {
  const int file = memfd_create(name, survives_exec ? 0 : MFD_CLOEXEC);
  if (file < 0) return "";
  if (write(file, bytes.data(), bytes.size()) == static_cast<ssize_t>(bytes.size())) {
    return "/proc/self/fd/" + std::to_string(file);
  }
  close(file);
  return "";
}

}  // namespace outrigger
