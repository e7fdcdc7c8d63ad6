#include "scheduling/journal.h"

#include "platform/file.h"

namespace outrigger {

Journal::Journal(const std::filesystem::path& private_folder) {
  if (private_folder.empty()) return;
  entries_ = static_cast<Entries*>(MapSharedFile(private_folder / "journal", sizeof(Entries)));
}

void Journal::Close() {
  if (Entries* entries = entries_.exchange(nullptr)) UnmapSharedFile(entries, sizeof(Entries));
}

}  // namespace outrigger
