#include "platform/files.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "values/concat.h"

namespace outrigger {

void WriteAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return;
    if (written > 0) bytes.remove_prefix(written);
  }
}

std::string ReadUpTo(int descriptor, size_t most) {
  constexpr size_t kStep = 65536;
  std::string bytes;
  for (ssize_t got = -1; got != 0 && bytes.size() < most;) {
    const size_t had = bytes.size();
    bytes.resize(std::min(most, had + kStep));
    got = read(descriptor, &bytes[had], bytes.size() - had);
    if (got < 0 && errno != EINTR) got = 0;
    bytes.resize(had + std::max<ssize_t>(got, 0));
  }
  return bytes;
}

std::string ReadFile(const std::string& path, std::string_view setting) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) throw std::system_error(errno, std::generic_category(), Concat("cannot read --", setting, " ", path));
  std::string bytes = ReadUpTo(file, std::string::npos);
  close(file);
  return bytes;
}

}  // namespace outrigger
