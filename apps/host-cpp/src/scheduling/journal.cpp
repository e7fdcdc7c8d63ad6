#include "scheduling/journal.h"

#include "platform/file.h"

namespace outrigger {

Journal::Journal(const std::filesystem::path& private_folder) {
  constexpr size_t kEntries = 16384;
  if (private_folder.empty()) return;
  if (void* memory = MapSharedFile(private_folder / "journal", kEntries * sizeof(uint64_t))) {
    entries_ = {static_cast<std::atomic<uint64_t>*>(memory), kEntries};
  }
}

Journal::~Journal() {
  if (!entries_.empty()) UnmapSharedFile(entries_.data(), entries_.size_bytes());
}

}  // namespace outrigger
