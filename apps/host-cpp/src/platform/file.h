#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace outrigger {

// One of the host's standard streams, read and written without the C library's buffers. It is never
// closed, so it may be copied freely.
class StandardStream {
 public:
  static StandardStream Error();

  // A private copy of standard output. It goes on working if the library closes or redirects its own.
  static StandardStream CopyOfOutput();
  // The same for standard error.
  static StandardStream CopyOfError();

  // Takes standard input for the host, and leaves the library an empty one in its place.
  static StandardStream TakeInput();

  // Writes all the bytes. It is safe in a crash handler. It gives up in silence, since there is
  // nowhere left to report to.
  void Write(std::string_view bytes) const;

  // Waits for this many bytes. It returns fewer only if the stream ends first.
  [[nodiscard]] std::string Read(size_t count) const;

  // The file descriptor, or whatever the system has in its place.
  [[nodiscard]] intptr_t handle() const { return handle_; }

 private:
  explicit StandardStream(intptr_t handle) : handle_(handle) {}

  intptr_t handle_;
};

// Reads a whole file. Throws `std::runtime_error`, which names the setting that gave the path.
std::string ReadSettingFile(const std::string& path, std::string_view setting);

// Maps the first `size` bytes of a file, so that other processes see each write at once. Returns null
// if the file is missing or shorter than that.
void* MapSharedFile(const std::filesystem::path& path, size_t size);
void UnmapSharedFile(void* memory, size_t size);

}  // namespace outrigger
