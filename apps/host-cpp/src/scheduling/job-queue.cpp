#include "scheduling/job-queue.h"

namespace outrigger {
namespace {

// How many jobs the calling thread is inside. Jobs nest when callbacks do.
thread_local size_t nested_jobs = 0;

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
    ++nested_jobs;
    job();
    --nested_jobs;
  }
}

bool JobQueue::IsCurrent() { return nested_jobs > 0; }

}  // namespace outrigger
