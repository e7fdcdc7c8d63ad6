#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

#include "marshalling/encode-context.h"
#include "protocol/subscription-stream.h"
#include "values/failure.h"

namespace outrigger {

// The bounded queue between the library's threads and one `Subscribe` stream. Any thread may use it.
//
// The library pushes items, and the client pulls them: each pull is answered by one response, which
// holds the items that are waiting. The overflow policy says what a push does to a full queue.
class Subscription {
 public:
  // The arguments of one event.
  struct Item {
    // The arguments, already encoded as a field of `SubscribeResponse`.
    std::string bytes;
    // The item's handles and large values, or null if it has none.
    std::unique_ptr<EncodeContext> encoding;
  };

  // Sets the capacity and the overflow policy. Returns false if it has been opened before.
  bool Open(const v1::Open& options);
  // Sets the stream that the items go to. Returns false if it has one already.
  bool Attach(std::shared_ptr<SubscriptionStream> stream);

  // Adds an item. If the queue is full, it waits for room, drops the oldest item or fails the
  // subscription, as the policy says.
  void Push(Item item);
  // Asks for one response, which is sent as soon as there is an item.
  void Pull();
  // Tells the queue that the stream has sent its backlog, and can take another response.
  void Resume();
  // Accepts no more items. The stream ends after the waiting ones, or at once with `discard`.
  void Seal(bool discard);
  // Accepts no more items. The stream ends with this failure, after the waiting ones.
  void Fail(const Failure& failure);
  // Ends the stream at once and drops all items. The client has left.
  void Close();

  // Whether it accepts items.
  [[nodiscard]] bool is_open() const { return open_; }

 private:
  // The caller of each of these holds the lock.

  // Applies the overflow policy. Returns false if the subscription has ended.
  bool MakeRoom(std::unique_lock<std::mutex>& lock, Item& evicted);
  void End(const Failure* failure);
  [[nodiscard]] bool IsResponseDue() const;
  // Sends a response, if one is due.
  void Deliver();

  std::mutex mutex_;
  std::condition_variable room_;
  v1::Open options_;
  std::atomic<bool> open_ = false;
  std::deque<Item> items_;
  // How many items have been lost since the last response.
  uint32_t dropped_ = 0;
  // Whether a pull is waiting for its response.
  bool pulled_ = false;
  std::shared_ptr<SubscriptionStream> stream_;
  // How the stream will end. It is set once the queue accepts no more items.
  std::optional<v1::End> end_;
  // Whether the stream has ended.
  bool finished_ = false;
};

}  // namespace outrigger
