#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <span>

namespace outrigger {

// Tells the parent, through shared memory, which calls were running when the host died.
class Journal {
 public:
  // With no folder, it records nothing.
  explicit Journal(const std::filesystem::path& private_folder);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  void Started(uint32_t call) { Mark(call, 1); }
  void Finished(uint32_t call) { Mark(call, 2); }

 private:
  void Mark(uint32_t call, uint64_t state) {
    if (!entries_.empty()) entries_[call % entries_.size()].store(state << 32U | call, std::memory_order_relaxed);
  }

  std::span<std::atomic<uint64_t>> entries_;
};

}  // namespace outrigger
