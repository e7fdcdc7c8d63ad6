#pragma once

#include <mutex>
#include <unordered_map>

#include "callbacks/callback-table.h"
#include "events/sink.h"

namespace outrigger {

// One client's subscriptions, by id. Any thread may use it.
//
// A subscription needs both an `Open` message and a `Subscribe` stream, and these may arrive in
// either order. Its entry lasts from the first of them until the stream ends.
class SubscriptionTable final : public SinkSource {
 public:
  SubscriptionTable(ClientLink& client, const v1::Limits& limits) : client_(client), limits_(limits) {}

  // These two throw `Status` if the request breaks the protocol.
  void Open(const v1::Open& options);
  std::shared_ptr<Subscription> AttachStream(uint32_t id, std::shared_ptr<SubscriptionStream> stream);

  // Returns null if there is no such subscription.
  std::shared_ptr<Subscription> Find(uint32_t id);
  std::shared_ptr<Listener> SinkFor(uint32_t id) override;
  // Forgets a subscription whose stream has ended.
  void Remove(uint32_t id);
  // Closes every subscription, and accepts no more. The client has left.
  void Close();

  // Counts the subscriptions that still accept items.
  size_t CountOpen();

 private:
  struct Entry {
    std::shared_ptr<Subscription> subscription = std::make_shared<Subscription>();
    std::weak_ptr<Sink> sink;
    bool opened = false;
    // If the subscription was refused, how many were open with it included. Otherwise 0.
    size_t count_when_refused = 0;
  };

  [[nodiscard]] size_t CountOpenLocked() const;
  // Finds or adds an entry. Throws `Status` if the client may not have it.
  Entry& EntryFor(uint32_t id);
  [[nodiscard]] Failure LimitFailure(const Entry& entry) const;

  ClientLink& client_;
  const v1::Limits& limits_;
  std::mutex mutex_;
  std::unordered_map<uint32_t, Entry> entries_;
  uint32_t highest_opened_ = 0;
  bool closed_ = false;
};

}  // namespace outrigger
