#include "platform/file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

namespace outrigger {

namespace {

// The copy is not inherited by programs that the library runs, and never takes a standard stream's number.
int CopyDescriptor(int descriptor) { return fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1); }

std::string ReadUpTo(int descriptor, size_t most) {
  constexpr size_t kStep = 65536;
  std::string bytes;
  bool ended = false;
  while (!ended && bytes.size() < most) {
    const size_t had = bytes.size();
    bytes.resize(std::min(most, had + kStep));
    const ssize_t got = read(descriptor, &bytes[had], bytes.size() - had);
    ended = got == 0 || (got < 0 && errno != EINTR);
    bytes.resize(had + std::max<ssize_t>(got, 0));
  }
  return bytes;
}

}  // namespace

StandardStream StandardStream::Error() { return StandardStream(STDERR_FILENO); }

StandardStream StandardStream::CopyOfOutput() { return StandardStream(CopyDescriptor(STDOUT_FILENO)); }

StandardStream StandardStream::CopyOfError() { return StandardStream(CopyDescriptor(STDERR_FILENO)); }

StandardStream StandardStream::TakeInput() {
  const StandardStream input(CopyDescriptor(STDIN_FILENO));
  // The library gets an empty pipe, since a container image may have no /dev/null.
  std::array<int, 2> ends{};
  if (pipe(ends.data()) == 0) {
    dup2(ends[0], STDIN_FILENO);
    for (const int end : ends) close(end);
  }
  return input;
}

void StandardStream::Write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = write(static_cast<int>(handle_), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return;
    if (written > 0) bytes.remove_prefix(written);
  }
}

std::string StandardStream::Read(size_t count) const { return ReadUpTo(static_cast<int>(handle_), count); }

std::string ReadSettingFile(const std::string& path, std::string_view setting) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) {
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(), "cannot read --" + std::string(setting) + " " + path);
  }
  std::string bytes = ReadUpTo(file, std::string::npos);
  close(file);
  return bytes;
}

void* MapSharedFile(const std::filesystem::path& path, size_t size) {
  const int file = open(path.c_str(), O_RDWR | O_CLOEXEC);
  if (file < 0) return nullptr;
  void* memory = MAP_FAILED;
  struct stat status {};
  if (fstat(file, &status) == 0 && static_cast<size_t>(status.st_size) >= size) {
    memory = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  }
  close(file);
  return memory == MAP_FAILED ? nullptr : memory;
}

void UnmapSharedFile(void* memory, size_t size) { munmap(memory, size); }

}  // namespace outrigger
