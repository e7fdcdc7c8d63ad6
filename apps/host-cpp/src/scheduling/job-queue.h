#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>

#include "scheduling/library-thread.h"

namespace outrigger {

// A thread that waits for a callback's answer, and meanwhile runs the calls made within it.
class JobQueue {
 public:
  void Post(Job job);
  // Lets `Run` return, after the jobs that were posted before.
  void End();
  void Run();

  // Whether the calling thread is running a lane's job, and so may run any library code.
  static bool IsCurrent();

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Job> jobs_;
  bool ended_ = false;
};

}  // namespace outrigger
