#include "callbacks/retention-table.h"

#include <utility>

namespace outrigger {

void RetentionTable::Retain(uint64_t key, std::shared_ptr<FunctionArgument> function, RetainReason reason) {
  const std::lock_guard lock(mutex_);
  Entry& entry = entries_[key];
  ++entry.counts.at(static_cast<size_t>(reason));
  entry.function.swap(function);
}

void RetentionTable::Release(uint64_t key, RetainReason reason) {
  std::shared_ptr<FunctionArgument> dropped;
  const std::lock_guard lock(mutex_);
  const auto found = entries_.find(key);
  if (found == entries_.end()) return;
  Counts& counts = found->second.counts;
  size_t& count = counts.at(static_cast<size_t>(reason));
  if (count > 0) --count;
  if (counts != Counts{}) return;
  dropped = std::move(found->second.function);
  entries_.erase(found);
}

void RetentionTable::Abandon(uint64_t key) {
  std::unique_lock lock(mutex_);
  const auto removed = entries_.extract(key);
  lock.unlock();
  if (removed) removed.mapped().function->Abandon();
}

void RetentionTable::AbandonAll() {
  std::unique_lock lock(mutex_);
  const auto removed = std::exchange(entries_, {});
  lock.unlock();
  for (const auto& [key, entry] : removed) entry.function->Abandon();
}

}  // namespace outrigger
