#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>

#include "marshalling/outbound.h"
#include "protocol/subscription-stream.h"
#include "values/failure.h"

namespace outrigger {

// The bounded queue between the library's threads and one `Subscribe` stream.
class Subscription {
 public:
  struct Item {
    // As a field of `SubscribeResponse`.
    std::string bytes;
    // Null unless it has handles or blobs.
    std::unique_ptr<Outbound> outbound;
  };

  // Each is false if it was done before.
  bool Open(const v1::Open& options);
  bool Attach(std::shared_ptr<SubscriptionStream> stream);

  // Blocks if the queue is full and its policy says so.
  void Push(Item item);
  void Pull();
  // The stream has room again.
  void Resume();
  void Seal(bool discard);
  void Fail(const Failure& failure);
  // The client has left.
  void Close();

  // Whether it takes items.
  [[nodiscard]] bool is_open() const { return open_; }

 private:
  bool MakeRoom(std::unique_lock<std::mutex>& lock, Item& evicted);
  void End(const Failure* failure);
  void Deliver();

  std::mutex mutex_;
  std::condition_variable room_;
  v1::Open options_;
  std::atomic<bool> open_ = false;
  std::deque<Item> items_;
  uint32_t dropped_ = 0;
  bool pulled_ = false;
  std::shared_ptr<SubscriptionStream> stream_;
  // Set once it takes no more items.
  std::optional<v1::End> end_;
  bool finished_ = false;
};

}  // namespace outrigger
