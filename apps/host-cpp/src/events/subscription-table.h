#pragma once

#include <mutex>
#include <unordered_map>

#include "events/sink.h"

namespace outrigger {

// One client's subscriptions, each from its `Open` or its stream, whichever comes first, to its stream's end.
class SubscriptionTable {
 public:
  explicit SubscriptionTable(Session& session) : session_(session) {}

  // Both throw `Status` for a request that is not in order.
  void Open(const v1::Open& options);
  std::shared_ptr<Subscription> Claim(uint32_t id, std::shared_ptr<SubscriptionStream> stream);

  // Null if there is none.
  std::shared_ptr<Subscription> Find(uint32_t id);
  // Throws `Failure` if the subscription was never opened, or was refused.
  std::shared_ptr<Listener> SinkFor(uint32_t id);
  void Remove(uint32_t id);
  void Close();

  size_t CountOpen();

 private:
  struct Entry {
    std::shared_ptr<Subscription> subscription = std::make_shared<Subscription>();
    std::weak_ptr<Sink> sink;
    bool opened = false;
    // How many there were with this one, if that is past the limit.
    size_t surplus = 0;
  };

  [[nodiscard]] size_t CountOpenLocked() const;
  Entry& EntryFor(uint32_t id);
  [[nodiscard]] Failure Refusal(const Entry& entry) const;

  Session& session_;
  std::mutex mutex_;
  std::unordered_map<uint32_t, Entry> entries_;
  uint32_t highest_opened_ = 0;
  bool closed_ = false;
};

}  // namespace outrigger
