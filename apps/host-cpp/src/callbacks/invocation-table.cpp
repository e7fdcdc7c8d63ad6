#include "callbacks/invocation-table.h"

#include "scheduling/jump-safe.h"

namespace outrigger {

std::optional<InvocationTable::Answer> InvocationTable::SendAndWait(const std::function<void(uint32_t id)>& send) {
  const JumpSafe<Wait> wait(*this);
  const std::shared_ptr<Waiter>& waiter = wait->waiter;
  std::unique_lock lock(mutex_);
  if (closed_) return std::nullopt;
  // The counter may wrap around, so skip 0 and any id that is still in use.
  uint32_t id = ++last_id_;
  while (id == 0 || !waiters_.try_emplace(id, waiter).second) id = ++last_id_;
  wait->id = id;
  lock.unlock();
  try {
    send(id);
  } catch (...) {
    Remove(id);
    throw;
  }
  waiter->queue.Run(inbox_.get());
  return std::move(waiter->answer);
}

void InvocationTable::Wait::OnSkipped() {
  table.Remove(id);
  waiter->queue.HandOver(table.library_);
}

std::shared_ptr<InvocationTable::Waiter> InvocationTable::Remove(uint32_t id) {
  const std::lock_guard lock(mutex_);
  const auto removed = waiters_.extract(id);
  return removed ? removed.mapped() : nullptr;
}

void InvocationTable::Deliver(Answer answer) {
  const auto waiter = Remove(answer.reply->id());
  if (!waiter) return;
  waiter->answer = std::move(answer);
  waiter->queue.End();
}

std::shared_ptr<JobQueue> InvocationTable::QueueOf(uint32_t id) {
  const std::lock_guard lock(mutex_);
  const auto found = waiters_.find(id);
  if (found == waiters_.end()) return nullptr;
  // The pointer to the queue shares ownership of its waiter.
  return {found->second, &found->second->queue};
}

void InvocationTable::Close() {
  const std::lock_guard lock(mutex_);
  closed_ = true;
  for (const auto& [id, waiter] : std::exchange(waiters_, {})) waiter->queue.End();
}

}  // namespace outrigger
