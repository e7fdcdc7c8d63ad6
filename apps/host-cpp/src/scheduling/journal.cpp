#include "scheduling/journal.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace outrigger {

Journal::Journal(const std::filesystem::path& private_folder) {
  constexpr size_t kEntries = 16384;
  constexpr size_t kBytes = kEntries * sizeof(uint64_t);
  const int file = private_folder.empty() ? -1 : open((private_folder / "journal").c_str(), O_RDWR | O_CLOEXEC);
  if (file < 0) return;
  struct stat status {};
  if (fstat(file, &status) == 0 && static_cast<size_t>(status.st_size) >= kBytes) {
    void* mapped = mmap(nullptr, kBytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (mapped != MAP_FAILED) entries_ = {static_cast<std::atomic<uint64_t>*>(mapped), kEntries};
  }
  close(file);
}

Journal::~Journal() {
  if (!entries_.empty()) munmap(entries_.data(), entries_.size_bytes());
}

}  // namespace outrigger
