#include "scheduling/library-thread.h"

#include <algorithm>
#include <memory>
#include <system_error>

#include "diagnostics/log.h"
#include "platform/signals.h"
#include "platform/thread.h"

namespace outrigger {
namespace {

thread_local LibraryThread::Worker* current_worker = nullptr;

// The inbox that one of the threads watches.
struct InboxWatch {
  // Only a thread that every ordinary call has to wait for tells the client that it is busy.
  const bool reports_busy;
  std::shared_ptr<Inbox> inbox;
};

thread_local InboxWatch* current_watch = nullptr;

}  // namespace

LibraryThread::Worker* LibraryThread::Current() { return current_worker; }

void LibraryThread::Watch(const std::shared_ptr<Inbox>& inbox) {
  InboxWatch* watch = current_watch;
  if (watch == nullptr || watch->inbox == inbox) return;
  StopWatching();
  watch->inbox = inbox;
  if (inbox && watch->reports_busy) inbox->SetBusy(true);
}

void LibraryThread::StopWatching() {
  InboxWatch* watch = current_watch;
  if (watch == nullptr) return;
  const std::shared_ptr<Inbox> inbox = std::move(watch->inbox);
  if (inbox && watch->reports_busy) inbox->SetBusy(false);
}

void LibraryThread::Post(Job job) {
  std::unique_lock lock(mutex_);
  jobs_.push_back(std::move(job));
  Wake(lock, 1);
}

void LibraryThread::Post(std::vector<Job>& jobs) {
  if (jobs.empty()) return;
  std::unique_lock lock(mutex_);
  for (Job& job : jobs) jobs_.push_back(std::move(job));
  Wake(lock, jobs.size());
  jobs.clear();
}

void LibraryThread::Wake(std::unique_lock<std::mutex>& lock, size_t posted) {
  const size_t wanted = std::min(most_, busy_ + jobs_.size());
  for (size_t count = workers_.size(); count < wanted; ++count) StartWorker();
  has_jobs_.store(true, std::memory_order_relaxed);
  const size_t unclaimed = jobs_.size() - std::min(jobs_.size(), polling_);
  const size_t wakes = std::min({posted, unclaimed, most_ - polling_});
  lock.unlock();
  if (wakes == 0) return;
  if (message_loop_) {
    message_loop_->Wake(wakes);
  } else if (wakes == 1) {
    posted_.notify_one();
  } else {
    posted_.notify_all();
  }
}

void LibraryThread::StartWorker() {
  Worker& worker = workers_.emplace_back();
  const bool is_first = role_ == Role::kMain && workers_.size() == 1;
  if (StartLibraryThread([this, &worker, is_first] { Run(worker, is_first); })) return;
  workers_.pop_back();
  if (workers_.empty()) throw std::system_error(EAGAIN, std::generic_category(), "cannot start a library thread");
  Log::Warn("the system refused another library thread, so calls wait for those that exist");
}

void LibraryThread::PollForJob(std::unique_lock<std::mutex>& lock) {
  Inbox* inbox = current_watch->inbox.get();
  if (inbox == nullptr || !jobs_.empty()) return;
  ++polling_;
  lock.unlock();
  inbox->Poll(has_jobs_);
  // With only one thread, a job that is there now stays there. With more, none of them reports being busy.
  if (!has_jobs_.load(std::memory_order_relaxed)) StopWatching();
  lock.lock();
  --polling_;
}

void LibraryThread::WaitForJob(std::unique_lock<std::mutex>& lock) {
  PollForJob(lock);
  if (!message_loop_) return posted_.wait(lock, [this] { return !jobs_.empty(); });
  // Messages are also dispatched between jobs, so that a run of calls does not starve a window.
  do {
    const bool idle = jobs_.empty();
    lock.unlock();
    if (idle) message_loop_->Wait();
    message_loop_->DispatchPending();
    lock.lock();
  } while (jobs_.empty());
}

void LibraryThread::Run(Worker& worker, bool is_first) {
  // The first thread stands for a program's main thread. Any other takes signals only while it runs a job.
  if (is_first) BecomeLibraryMainThread();
  if (!is_first) BlockProcessSignals();
  NameThread(role_ == Role::kSide ? "library-side" : "library");
  if (role_ == Role::kMain) current_worker = &worker;
  if (message_loop_) message_loop_->EnterApartment();
  InboxWatch watch{.reports_busy = role_ == Role::kMain && is_serial()};
  current_watch = &watch;
  std::unique_lock lock(mutex_);
  while (true) {
    WaitForJob(lock);
    Job job = std::move(jobs_.front());
    jobs_.pop_front();
    has_jobs_.store(!jobs_.empty(), std::memory_order_relaxed);
    ++busy_;
    lock.unlock();
    worker.started.store(Clock::now(), std::memory_order_relaxed);
    if (!is_first) AcceptProcessSignals();
    job();
    // What the job holds is dropped outside the lock, since that may run library code too.
    job = nullptr;
    if (!is_first) BlockProcessSignals();
    worker.started.store(Clock::time_point::max(), std::memory_order_relaxed);
    worker.cancelled.store(Clock::time_point::max(), std::memory_order_relaxed);
    lock.lock();
    --busy_;
  }
}

bool LibraryThread::IsStuck(std::chrono::milliseconds limit) {
  const auto now = Clock::now();
  const std::lock_guard lock(mutex_);
  return std::ranges::any_of(workers_, [&](const Worker& worker) {
    return worker.started.load() < now - limit || worker.cancelled.load() < now - std::chrono::seconds(1);
  });
}

}  // namespace outrigger
