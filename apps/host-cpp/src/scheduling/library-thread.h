#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <list>
#include <mutex>
#include <vector>

namespace outrigger {

using Job = std::function<void()>;

// Runs jobs in order, on threads that are fit for library code and live as long as the host.
class LibraryThread {
 public:
  using Clock = std::chrono::steady_clock;

  // A thread that is running a job.
  struct Worker {
    // Both are `Clock::time_point::max()` when they do not apply.
    std::atomic<Clock::time_point> started = Clock::time_point::max();
    std::atomic<Clock::time_point> cancelled = Clock::time_point::max();
  };

  // Threads start as they are needed, up to `most`. A side thread runs calls
  // that are thread-safe, and so must not destroy objects.
  LibraryThread(size_t most, bool side);

  void Post(Job job);
  // Takes the jobs, with one wake-up for all of them.
  void Post(std::vector<Job>& jobs);

  [[nodiscard]] bool IsStuck(std::chrono::milliseconds limit);

  // The calling thread, if it is a library thread and not a side thread.
  static Worker* Current();

 private:
  void Wake(std::unique_lock<std::mutex>& lock, size_t posted);
  void Start();
  [[noreturn]] void Run(Worker& worker);

  const size_t most_;
  const bool side_;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::deque<Job> jobs_;
  std::list<Worker> workers_;
  size_t busy_ = 0;
};

}  // namespace outrigger
