#include "scheduling/job-queue.h"

#include <utility>

#include "scheduling/jump-safe.h"

namespace outrigger {
namespace {

// How many jobs the calling thread is inside. Jobs nest when callbacks do.
thread_local size_t nested_jobs = 0;

// Counts a job while it runs.
struct NestedJob {
  explicit NestedJob(Job job) : job(std::move(job)) { ++nested_jobs; }
  NestedJob(const NestedJob&) = delete;
  NestedJob& operator=(const NestedJob&) = delete;
  ~NestedJob() { --nested_jobs; }

  const Job job;
};

}  // namespace

void JobQueue::Post(Job job) {
  {
    const std::lock_guard lock(mutex_);
    if (successor_ != nullptr) return successor_->Post(std::move(job));
    jobs_.push_back(std::move(job));
    has_work_.store(true, std::memory_order_relaxed);
  }
  changed_.notify_one();
}

void JobQueue::End() {
  {
    const std::lock_guard lock(mutex_);
    ended_ = true;
    has_work_.store(true, std::memory_order_relaxed);
  }
  changed_.notify_one();
}

void JobQueue::Run(Inbox* inbox) {
  const auto is_idle = [this] { return !has_work_.load(std::memory_order_relaxed); };
  while (true) {
    if (inbox != nullptr && is_idle()) inbox->Poll(has_work_);
    if (is_idle()) LibraryThread::StopWatching();
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return ended_ || !jobs_.empty(); });
    if (jobs_.empty()) return;
    const JumpSafe<NestedJob> nested(std::move(jobs_.front()));
    jobs_.pop_front();
    has_work_.store(ended_ || !jobs_.empty(), std::memory_order_relaxed);
    lock.unlock();
    nested->job();
  }
}

void JobQueue::HandOver(LibraryThread& successor) {
  const std::lock_guard lock(mutex_);
  successor_ = &successor;
  for (Job& job : std::exchange(jobs_, {})) successor.Post(std::move(job));
}

bool JobQueue::IsCurrent() { return nested_jobs > 0; }

}  // namespace outrigger
