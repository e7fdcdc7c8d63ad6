#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <span>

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
  ~Journal();

  void Started(uint32_t call) { Mark(call, kStarted); }
  void Finished(uint32_t call) { Mark(call, kFinished); }

 private:
  static constexpr uint64_t kStarted = 1;
  static constexpr uint64_t kFinished = 2;

  void Mark(uint32_t call, uint64_t state) {
    if (entries_.empty()) return;
    entries_[call % entries_.size()].store(state << 32U | call, std::memory_order_relaxed);
  }

  std::span<std::atomic<uint64_t>> entries_;
};

}  // namespace outrigger
