#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <list>
#include <mutex>
#include <vector>

#include "platform/message-loop.h"
#include "scheduling/inbox.h"

namespace outrigger {

using Job = std::function<void()>;

// Starts jobs in the order in which they were posted, on one or more threads that live as long as the
// host. The threads have large stacks, since library code may need them.
class LibraryThread {
 public:
  using Clock = std::chrono::steady_clock;

  // A side thread runs only members that are thread-safe, so it must not destroy the library's objects.
  enum class Role : uint8_t { kMain, kSide };

  // One of the threads.
  struct Worker {
    // When its present job started, and when the client cancelled that job. Each is
    // `Clock::time_point::max()` if it has not happened.
    std::atomic<Clock::time_point> started = Clock::time_point::max();
    std::atomic<Clock::time_point> cancelled = Clock::time_point::max();
  };

  // Threads start as they are needed, up to `most`.
  // With a message loop, each is an apartment that dispatches window messages between jobs.
  LibraryThread(size_t most, Role role, std::unique_ptr<MessageLoop> message_loop = nullptr)
      : most_(most), role_(role), message_loop_(std::move(message_loop)) {}

  void Post(Job job);
  // Moves all the jobs out of the list, and wakes the threads only once for them.
  void Post(std::vector<Job>& jobs);

  // Whether a job has run for longer than `limit`, or for a second after it was cancelled.
  [[nodiscard]] bool IsStuck(std::chrono::milliseconds limit);

  // The calling thread, if it has the main role. Otherwise null.
  static Worker* Current();

  // A job calls this with its client's inbox, which is null if that has none. When the calling thread
  // runs out of jobs, it polls there before it sleeps. On a thread of the library's it does nothing.
  static void Watch(const std::shared_ptr<Inbox>& inbox);
  // The calling thread is about to sleep, or to work for another client. It reads its inbox a last time.
  static void StopWatching();

  // Whether there is only ever one thread, so that jobs run one after another.
  [[nodiscard]] bool is_serial() const { return most_ == 1; }

 private:
  void Wake(std::unique_lock<std::mutex>& lock, size_t posted);
  void StartWorker();
  void PollForJob(std::unique_lock<std::mutex>& lock);
  void WaitForJob(std::unique_lock<std::mutex>& lock);
  [[noreturn]] void Run(Worker& worker, bool is_first);

  const size_t most_;
  const Role role_;
  const std::unique_ptr<MessageLoop> message_loop_;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::deque<Job> jobs_;
  std::list<Worker> workers_;
  size_t busy_ = 0;
  // How many threads are polling an inbox. Each looks at `jobs_` next, and so need not be woken.
  size_t polling_ = 0;
  // Whether `jobs_` has any, for those threads to read without the lock.
  std::atomic<bool> has_jobs_ = false;
};

}  // namespace outrigger
