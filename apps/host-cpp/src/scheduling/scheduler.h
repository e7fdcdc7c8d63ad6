#pragma once

#include <chrono>
#include <filesystem>

#include "scheduling/job-queue.h"
#include "scheduling/journal.h"
#include "scheduling/library-thread.h"

namespace outrigger {

// The threads that run library code, which all clients share.
struct Scheduler {
  static constexpr size_t kMostSideThreads = 64;

  Scheduler(size_t concurrency, bool apartments, const std::filesystem::path& private_folder,
            std::chrono::milliseconds stuck)
      : library(concurrency, LibraryThread::Role::kMain, apartments ? MessageLoop::Create() : nullptr),
        side_threads(kMostSideThreads, LibraryThread::Role::kSide),
        journal(private_folder),
        stuck_after(stuck) {}

  [[nodiscard]] bool IsStuck() { return library.IsStuck(stuck_after); }

  // Whether the calling thread may run library code that is not thread-safe.
  static bool IsLibraryThread() {
    return (LibraryThread::Current() != nullptr || JobQueue::IsCurrent()) && !RoutingScope::IsActive();
  }

  // Runs calls in order. It is one thread, unless the `concurrency` setting asks for more.
  LibraryThread library;
  // Runs calls of members that a hint marks as thread-safe, even while the library thread is busy.
  LibraryThread side_threads;
  Journal journal;
  // A call that runs for longer than this makes the host report itself as unhealthy.
  const std::chrono::milliseconds stuck_after;
};

}  // namespace outrigger
