#include "events/event-registrations.h"

namespace outrigger {

void EventRegistrations::Add(uint64_t listener, const Object* receiver, Hold registration) {
  const std::lock_guard lock(mutex_);
  if (closed_) return;
  entries_.emplace(listener, Entry{receiver, std::move(registration)});
  ++receivers_[receiver];
}

void EventRegistrations::Remove(uint64_t listener) {
  std::vector<Hold> removed;
  const std::lock_guard lock(mutex_);
  while (auto entry = entries_.extract(listener)) {
    if (--receivers_[entry.mapped().receiver] == 0) receivers_.erase(entry.mapped().receiver);
    removed.push_back(std::move(entry.mapped().registration));
  }
}

void EventRegistrations::RemoveAllOn(const Object& receiver) {
  std::vector<Hold> removed;
  const std::lock_guard lock(mutex_);
  if (receivers_.erase(&receiver) == 0) return;
  std::erase_if(entries_, [&](const auto& entry) {
    if (entry.second.receiver == &receiver) removed.push_back(entry.second.registration);
    return entry.second.receiver == &receiver;
  });
}

void EventRegistrations::Close() {
  std::multimap<uint64_t, Entry> removed;
  const std::lock_guard lock(mutex_);
  closed_ = true;
  removed.swap(entries_);
  receivers_.clear();
}

}  // namespace outrigger
