#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>

namespace outrigger {

// The memory and the two pipes that a client has made for one session. shared_memory.proto names them.
class SharedChannel {
 public:
  // Where they are.
  struct Address {
    [[nodiscard]] std::string NameOf(const char* part) const { return "outrigger-" + name + "." + part; }
    [[nodiscard]] std::filesystem::path PathOf(const char* part) const { return folder / NameOf(part); }

    std::filesystem::path folder;
    std::string name;
  };

  static constexpr const char* kMemory = "memory";
  static constexpr const char* kToHost = "to-host";
  static constexpr const char* kToClient = "to-client";

  // Opens all three, and maps `bytes` of the memory. Throws `std::runtime_error`, which says why not.
  static std::unique_ptr<SharedChannel> Open(const Address& address, size_t bytes, bool windows_objects);

  SharedChannel() = default;
  SharedChannel(const SharedChannel&) = delete;
  SharedChannel& operator=(const SharedChannel&) = delete;
  virtual ~SharedChannel() = default;

  [[nodiscard]] virtual void* memory() const = 0;

  // Waits for a byte from the client. Returns false if no more will come. Only one thread may wait.
  virtual bool Wait() = 0;

  // Only one thread at a time may call these two.

  // Writes a byte to the client, unless its pipe is full or closed. It never blocks.
  virtual void WakeClient() = 0;
  // Closes the pipe to the client, and makes `Wait` return false. The memory stays mapped.
  virtual void Close() = 0;
};

}  // namespace outrigger
