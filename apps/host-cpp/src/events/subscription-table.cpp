#include "events/subscription-table.h"

#include <algorithm>

namespace outrigger {

SubscriptionTable::Entry& SubscriptionTable::EntryFor(uint32_t id) {
  // A refused subscription keeps its entry until its stream has reported the failure. This limit
  // stops a client that never opens those streams.
  constexpr size_t kMaxRefused = 65536;
  if (closed_) throw Status{Status::kUnavailable, "The session has ended."};
  if (id == 0) throw Status{Status::kInvalidArgument, "A subscription's id is never 0."};
  if (!entries_.contains(id) && entries_.size() >= limits_.max_handles() + kMaxRefused) {
    throw Status{Status::kResourceExhausted, "The client has more subscriptions than maxHandles allows."};
  }
  return entries_[id];
}

Failure SubscriptionTable::LimitFailure(const Entry& entry) const {
  return Failure::Limit("maxHandles", "subscriptions", limits_.max_handles(), entry.count_when_refused);
}

void SubscriptionTable::Open(const v1::Open& options) {
  const std::lock_guard lock(mutex_);
  Entry& entry = EntryFor(options.id());
  if (options.capacity() == 0 || !entry.subscription->Open(options)) {
    throw Status{Status::kInvalidArgument, "A subscription has no capacity, or is opened twice."};
  }
  entry.opened = true;
  highest_opened_ = std::max(highest_opened_, options.id());
  // Counting the open subscriptions visits them all, so it is done only near the limit.
  if (entries_.size() <= limits_.max_handles()) return;
  const size_t open = CountOpenLocked();
  if (open <= limits_.max_handles()) return;
  entry.count_when_refused = open;
  entry.subscription->Fail(LimitFailure(entry));
}

std::shared_ptr<Subscription> SubscriptionTable::AttachStream(uint32_t id, std::shared_ptr<SubscriptionStream> stream) {
  const std::lock_guard lock(mutex_);
  const Entry& entry = EntryFor(id);
  if (!entry.subscription->Attach(std::move(stream))) {
    throw Status{Status::kNotFound, "The subscription has a reader already."};
  }
  return entry.subscription;
}

std::shared_ptr<Subscription> SubscriptionTable::Find(uint32_t id) {
  const std::lock_guard lock(mutex_);
  const auto found = entries_.find(id);
  return found == entries_.end() ? nullptr : found->second.subscription;
}

std::shared_ptr<Listener> SubscriptionTable::SinkFor(uint32_t id) {
  const std::lock_guard lock(mutex_);
  const auto found = entries_.find(id);
  if (found == entries_.end() && id != 0 && id <= highest_opened_) {
    // The subscription ended while the call was queued, so the function does nothing.
    auto inert = std::make_shared<Sink>(client_.weak_from_this(), id, std::make_shared<Subscription>());
    inert->Abandon();
    return inert;
  }
  if (found == entries_.end() || !found->second.opened) {
    throw Failure::Invalid(Concat("subscription ", id, " is not open"));
  }
  Entry& entry = found->second;
  if (entry.count_when_refused != 0) throw LimitFailure(entry);
  std::shared_ptr<Sink> sink = entry.sink.lock();
  if (!sink) {
    sink = std::make_shared<Sink>(client_.weak_from_this(), id, entry.subscription);
    entry.sink = sink;
  }
  return sink;
}

void SubscriptionTable::Remove(uint32_t id) {
  const std::lock_guard lock(mutex_);
  entries_.erase(id);
}

void SubscriptionTable::Close() {
  std::unique_lock lock(mutex_);
  closed_ = true;
  const auto entries = std::exchange(entries_, {});
  lock.unlock();
  for (const auto& [id, entry] : entries) entry.subscription->Close();
}

size_t SubscriptionTable::CountOpen() {
  const std::lock_guard lock(mutex_);
  return CountOpenLocked();
}

size_t SubscriptionTable::CountOpenLocked() const {
  return std::count_if(entries_.begin(), entries_.end(),
                       [](const auto& entry) { return entry.second.subscription->is_open(); });
}

}  // namespace outrigger
