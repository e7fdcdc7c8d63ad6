#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <filesystem>

namespace outrigger {

// Notes the start and the end of each call in a file that the client can read. After the host has
// died, in whatever way, the client knows which calls were running and which had not begun.
// host.proto specifies the format.
class Journal {
 public:
  // Only a launched host has a private folder. With an empty path, the journal records nothing.
  explicit Journal(const std::filesystem::path& private_folder);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal() { Close(); }

  // Unmaps the file. A call that ends at that very moment may fault, so this is only for a host that exits.
  void Close();

  void Started(uint32_t call) { Mark(call, kStarted); }
  void Finished(uint32_t call) { Mark(call, kFinished); }

 private:
  using Entries = std::array<std::atomic<uint64_t>, 16384>;

  static constexpr uint64_t kStarted = 1;
  static constexpr uint64_t kFinished = 2;

  void Mark(uint32_t call, uint64_t state) {
    Entries* entries = entries_.load(std::memory_order_relaxed);
    if (entries != nullptr) (*entries)[call % entries->size()].store(state << 32U | call, std::memory_order_relaxed);
  }

  // Null if nothing is recorded.
  std::atomic<Entries*> entries_ = nullptr;
};

}  // namespace outrigger
