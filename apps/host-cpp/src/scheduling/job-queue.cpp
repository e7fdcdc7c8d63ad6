#include "scheduling/job-queue.h"

namespace outrigger {
namespace {

thread_local size_t lane_depth = 0;

}  // namespace

void JobQueue::Post(Job job) {
  {
    const std::lock_guard lock(mutex_);
    jobs_.push_back(std::move(job));
  }
  changed_.notify_one();
}

void JobQueue::End() {
  {
    const std::lock_guard lock(mutex_);
    ended_ = true;
  }
  changed_.notify_one();
}

void JobQueue::Run() {
  while (true) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return ended_ || !jobs_.empty(); });
    if (jobs_.empty()) return;
    const Job job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    ++lane_depth;
    job();
    --lane_depth;
  }
}

bool JobQueue::IsCurrent() { return lane_depth > 0; }

}  // namespace outrigger
