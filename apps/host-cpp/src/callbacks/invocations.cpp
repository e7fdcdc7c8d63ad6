#include "callbacks/invocations.h"

namespace outrigger {

std::optional<Invocations::Answer> Invocations::Ask(const std::function<void(uint32_t id)>& send) {
  const auto waiter = std::make_shared<Waiter>();
  std::unique_lock lock(mutex_);
  if (closed_) return std::nullopt;
  uint32_t id = ++last_id_;
  while (id == 0 || !waiters_.try_emplace(id, waiter).second) id = ++last_id_;
  lock.unlock();
  try {
    send(id);
  } catch (...) {
    Remove(id);
    throw;
  }
  waiter->queue.Run();
  return std::move(waiter->answer);
}

std::shared_ptr<Invocations::Waiter> Invocations::Remove(uint32_t id) {
  const std::lock_guard lock(mutex_);
  const auto removed = waiters_.extract(id);
  return removed ? removed.mapped() : nullptr;
}

void Invocations::Deliver(Answer answer) {
  const auto waiter = Remove(answer.reply->id());
  if (!waiter) return;
  waiter->answer = std::move(answer);
  waiter->queue.End();
}

std::shared_ptr<JobQueue> Invocations::QueueOf(uint32_t id) {
  const std::lock_guard lock(mutex_);
  const auto found = waiters_.find(id);
  return found == waiters_.end() ? nullptr : std::shared_ptr<JobQueue>(found->second, &found->second->queue);
}

void Invocations::Close() {
  const std::lock_guard lock(mutex_);
  closed_ = true;
  for (const auto& [id, waiter] : std::exchange(waiters_, {})) waiter->queue.End();
}

}  // namespace outrigger
