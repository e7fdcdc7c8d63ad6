#include "platform/shared-channel.h"

#include <fcntl.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <mutex>
#include <set>
#include <system_error>

namespace outrigger {

namespace {

[[noreturn]] void RefuseFile(const char* action, const std::filesystem::path& path) {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), std::string("cannot ") + action + " " + path.string());
}

// A file descriptor that no child of the library's inherits, even one that runs no other program. A
// child that kept a pipe open would hide the host's death from the client.
class PrivateDescriptor {
 public:
  // Throws unless the file is of this type, which is `S_IFREG` or `S_IFIFO`.
  PrivateDescriptor(const std::filesystem::path& path, int flags, mode_t type) {
    // Merely opening a device can have effects, so the type is checked before as well as after.
    if (stat(path.c_str(), &status_) != 0) RefuseFile("open", path);
    if ((status_.st_mode & S_IFMT) == type) Open(path, flags);
    if ((status_.st_mode & S_IFMT) == type) return;
    Close();
    throw std::runtime_error(path.string() + (type == S_IFIFO ? " is not a FIFO" : " is not a regular file"));
  }
  PrivateDescriptor(const PrivateDescriptor&) = delete;
  PrivateDescriptor& operator=(const PrivateDescriptor&) = delete;
  ~PrivateDescriptor() { Close(); }

  void Close() {
    if (number_ < 0) return;
    const std::lock_guard lock(All().mutex);
    All().numbers.erase(number_);
    close(number_);
    number_ = -1;
  }

  // Negative once it is closed.
  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] size_t file_size() const { return status_.st_size; }

 private:
  struct Registry {
    std::mutex mutex;
    std::set<int> numbers;
  };

  static Registry& All() {
    static Registry* const registry = [] {
      pthread_atfork([] { All().mutex.lock(); }, [] { All().mutex.unlock(); }, CloseAllInChild);
      return new Registry;
    }();
    return *registry;
  }

  static void CloseAllInChild() {
    for (const int number : All().numbers) close(number);
    All().numbers.clear();
    All().mutex.unlock();
  }

  void Open(const std::filesystem::path& path, int flags) {
    const std::lock_guard lock(All().mutex);
    number_ = open(path.c_str(), flags | O_RDWR | O_CLOEXEC | O_NOCTTY);
    if (number_ < 0) RefuseFile("open", path);
    All().numbers.insert(number_);
    if (fstat(number_, &status_) != 0) status_ = {};
  }

  int number_ = -1;
  struct stat status_ {};
};

// Both pipes are open for reading and for writing. The host can thus wake its own waiting thread, and a
// write to a client that has died raises no SIGPIPE in the library.
class FileChannel final : public SharedChannel {
 public:
  FileChannel(const Address& address, size_t bytes)
      : to_host_(address.PathOf(kToHost), O_NOFOLLOW, S_IFIFO),
        to_own_thread_(address.PathOf(kToHost), O_NOFOLLOW | O_NONBLOCK, S_IFIFO),
        to_client_(address.PathOf(kToClient), O_NOFOLLOW | O_NONBLOCK, S_IFIFO),
        bytes_(bytes) {
    const std::filesystem::path path = address.PathOf(kMemory);
    const PrivateDescriptor file(path, O_NONBLOCK, S_IFREG);
    if (file.file_size() != bytes) throw std::runtime_error(path.string() + " is not of the size that the rings need");
    memory_ = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file.number(), 0);
    if (memory_ == MAP_FAILED) RefuseFile("map", path);
  }

  ~FileChannel() override { munmap(memory_, bytes_); }

  [[nodiscard]] void* memory() const override { return memory_; }

  bool Wait() override {
    std::array<char, 64> bytes{};
    while (!closed_) {
      const ssize_t count = read(to_host_.number(), bytes.data(), bytes.size());
      if (count >= 0 || errno != EINTR) return count > 0 && !closed_;
    }
    return false;
  }

  void WakeClient() override { WriteByte(to_client_); }

  void Close() override {
    if (closed_.exchange(true)) return;
    to_client_.Close();
    WriteByte(to_own_thread_);
  }

 private:
  // A write fails only if the pipe is full, and its reader is then about to wake anyway.
  static void WriteByte(const PrivateDescriptor& pipe) {
    if (pipe.number() >= 0) std::ignore = write(pipe.number(), "", 1);
  }

  const PrivateDescriptor to_host_;
  // The same pipe, for a write that must not block.
  const PrivateDescriptor to_own_thread_;
  PrivateDescriptor to_client_;
  const size_t bytes_;
  void* memory_ = nullptr;
  std::atomic<bool> closed_ = false;
};

}  // namespace

std::unique_ptr<SharedChannel> SharedChannel::Open(const Address& address, size_t bytes, bool windows_objects) {
  if (windows_objects) throw std::runtime_error("this host cannot open Windows' named objects");
  return std::make_unique<FileChannel>(address, bytes);
}

}  // namespace outrigger
