#include "events/subscription-table.h"

#include "session/session.h"

namespace outrigger {

SubscriptionTable::Entry& SubscriptionTable::EntryFor(uint32_t id) {
  // One that is refused stays until its stream has said so. A client that never asks is cut off.
  constexpr size_t kMostRefused = 65536;
  if (closed_) throw Status{Status::kUnavailable, "The session has ended."};
  if (id == 0) throw Status{Status::kInvalidArgument, "A subscription's id is never 0."};
  if (!entries_.contains(id) && entries_.size() >= session_.limits.max_handles() + kMostRefused) {
    throw Status{Status::kResourceExhausted, "The client has more subscriptions than maxHandles allows."};
  }
  return entries_[id];
}

Failure SubscriptionTable::Refusal(const Entry& entry) const {
  return Failure::Limit("maxHandles", "subscriptions", session_.limits.max_handles(), entry.surplus);
}

void SubscriptionTable::Open(const v1::Open& options) {
  const std::lock_guard lock(mutex_);
  Entry& entry = EntryFor(options.id());
  if (options.capacity() == 0 || !entry.subscription->Open(options)) {
    throw Status{Status::kInvalidArgument, "A subscription has no capacity, or is opened twice."};
  }
  entry.opened = true;
  highest_opened_ = std::max(highest_opened_, options.id());
  if (entries_.size() <= session_.limits.max_handles()) return;
  const size_t open = CountOpenLocked();
  if (open <= session_.limits.max_handles()) return;
  entry.surplus = open;
  entry.subscription->Fail(Refusal(entry));
}

std::shared_ptr<Subscription> SubscriptionTable::Claim(uint32_t id, std::shared_ptr<SubscriptionStream> stream) {
  const std::lock_guard lock(mutex_);
  const Entry& entry = EntryFor(id);
  if (!entry.subscription->Attach(std::move(stream)))
    throw Status{Status::kNotFound, "The subscription has a reader already."};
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
    // It ended while the call was queued, so the library gets a function that does nothing.
    auto inert = std::make_shared<Sink>(session_.weak_from_this(), id, std::make_shared<Subscription>());
    inert->Abandon();
    return inert;
  }
  if (found == entries_.end() || !found->second.opened)
    throw Failure::Invalid(Concat("subscription ", id, " is not open"));
  Entry& entry = found->second;
  if (entry.surplus != 0) throw Refusal(entry);
  std::shared_ptr<Sink> sink = entry.sink.lock();
  if (!sink) entry.sink = sink = std::make_shared<Sink>(session_.weak_from_this(), id, entry.subscription);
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
