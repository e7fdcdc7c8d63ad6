#pragma once

#include <chrono>
#include <filesystem>

#include "scheduling/journal.h"
#include "scheduling/job-queue.h"
#include "scheduling/library-thread.h"

namespace outrigger {

// The threads that run library code, which all clients share.
struct Scheduler {
  Scheduler(size_t concurrency, const std::filesystem::path& private_folder, std::chrono::milliseconds stuck)
      : library(concurrency, false), beside(64, true), journal(private_folder), stuck_after(stuck) {}

  [[nodiscard]] bool IsStuck() { return library.IsStuck(stuck_after); }

  // Whether the calling thread may run library code that is not thread-safe.
  static bool IsLibraryThread() { return LibraryThread::Current() != nullptr || JobQueue::IsCurrent(); }

  LibraryThread library;
  // For thread-safe members.
  LibraryThread beside;
  Journal journal;
  const std::chrono::milliseconds stuck_after;
};

}  // namespace outrigger
