#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>

#include "scheduling/library-thread.h"

namespace outrigger {

// The jobs of a thread that is waiting for a callback's answer. The client's callback may call the
// library, and those calls must run on the waiting thread, as they would in C.
class JobQueue {
 public:
  void Post(Job job);
  // Lets `Run` return, once it has run the jobs that were posted before.
  void End();
  // Runs jobs on the calling thread until `End`. While there is none, it polls `inbox` before it sleeps,
  // unless that is null.
  void Run(Inbox* inbox);
  // Says that no thread runs this queue any more. Its jobs, and any later ones, go to `successor`.
  void HandOver(LibraryThread& successor);

  // Whether the calling thread is running a job from any such queue, and so may run any library code.
  static bool IsCurrent();

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Job> jobs_;
  bool ended_ = false;
  // Whether there is a job or the queue has ended. A polling thread reads it without the lock.
  std::atomic<bool> has_work_ = false;
  LibraryThread* successor_ = nullptr;
};

}  // namespace outrigger
