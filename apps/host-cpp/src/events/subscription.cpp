#include "events/subscription.h"

#include "protocol/wire-format.h"

namespace outrigger {

namespace {

// Makes the failure that ends a subscription when its queue overflows. `option` names the limit.
Failure OverflowFailure(const char* option, uint32_t limit, uint64_t actual, const std::string& message) {
  Failure failure(v1::ERROR_CODE_OVERFLOW, message);
  failure.wire().set_option(option);
  failure.wire().set_limit(limit);
  failure.wire().set_actual(static_cast<double>(actual));
  return failure;
}

}  // namespace

bool Subscription::Open(const v1::Open& options) {
  const std::lock_guard lock(mutex_);
  if (options_.id() != 0) return false;
  options_ = options;
  open_ = !end_;
  return true;
}

bool Subscription::Attach(std::shared_ptr<SubscriptionStream> stream) {
  const std::lock_guard lock(mutex_);
  if (stream_) return false;
  stream_ = std::move(stream);
  Deliver();
  return true;
}

void Subscription::Push(Item item) {
  // Releasing an item's handles may run library code, so it is dropped after the lock is released.
  Item evicted;
  std::unique_lock lock(mutex_);
  if (end_) return;
  if (items_.size() >= options_.capacity() && !MakeRoom(lock, evicted)) return;
  items_.push_back(std::move(item));
  Deliver();
}

bool Subscription::MakeRoom(std::unique_lock<std::mutex>& lock, Item& evicted) {
  const uint32_t capacity = options_.capacity();
  if (options_.overflow() == v1::OVERFLOW_DROP_OLDEST) {
    evicted = std::move(items_.front());
    items_.pop_front();
    if (dropped_ < UINT32_MAX) ++dropped_;
    return true;
  }
  if (options_.overflow() == v1::OVERFLOW_FAIL) {
    const Failure failure = OverflowFailure(
        "capacity", capacity, capacity + uint64_t{1},
        Concat("More events were waiting than capacity allows (", capacity, "). Read faster, or raise capacity."));
    End(&failure);
    return false;
  }
  const uint32_t stall = options_.stall_ms();
  const auto can_go_on = [&] { return end_ || items_.size() < capacity; };
  if (!room_.wait_for(lock, std::chrono::milliseconds(stall), can_go_on)) {
    const Failure failure = OverflowFailure(
        "stallMs", stall, stall,
        Concat("The library waited for room among ", capacity, " events for longer than stallMs allows (", stall,
               "). Read faster, or raise capacity or stallMs."));
    End(&failure);
  }
  return !end_;
}

void Subscription::Pull() {
  const std::lock_guard lock(mutex_);
  pulled_ = true;
  Deliver();
}

void Subscription::Resume() {
  const std::lock_guard lock(mutex_);
  Deliver();
}

void Subscription::Seal(bool discard) {
  std::deque<Item> discarded;
  const std::lock_guard lock(mutex_);
  if (discard) discarded.swap(items_);
  End(nullptr);
}

void Subscription::Fail(const Failure& failure) {
  const std::lock_guard lock(mutex_);
  End(&failure);
}

void Subscription::Close() {
  std::unique_lock lock(mutex_);
  finished_ = true;
  if (stream_) stream_->Finish({Status::kUnavailable, "The session has ended."});
  lock.unlock();
  Seal(true);
}

void Subscription::End(const Failure* failure) {
  if (!end_) {
    end_.emplace();
    if (failure != nullptr) *end_->mutable_failure() = failure->wire();
  }
  open_ = false;
  room_.notify_all();
  Deliver();
}

bool Subscription::IsResponseDue() const {
  if (!stream_ || finished_) return false;
  // The end of the stream needs no pull.
  if (items_.empty()) return end_.has_value();
  return pulled_ && stream_->backlog() == 0;
}

void Subscription::Deliver() {
  if (!IsResponseDue()) return;
  std::string response;
  std::vector<Blob> blobs;
  for (; !items_.empty() && response.size() < kBatchBytes; items_.pop_front()) {
    if (EncodeContext* encoding = items_.front().encoding.get()) {
      // Each item numbers its blobs from 0, so a response can carry the blobs of only one item.
      if (!encoding->blobs.empty() && !blobs.empty()) break;
      if (blobs.empty()) blobs = std::move(encoding->blobs);
      encoding->Commit();
    }
    response += items_.front().bytes;
  }
  // Encoded protobuf fields can be concatenated, so the other fields follow the items.
  v1::SubscribeResponse rest;
  rest.set_dropped(std::exchange(dropped_, 0));
  finished_ = end_ && items_.empty();
  if (finished_) *rest.mutable_end() = *end_;
  rest.AppendToString(&response);
  pulled_ = false;
  room_.notify_all();
  stream_->Send(std::move(response), blobs);
  if (finished_) stream_->Finish({});
}

}  // namespace outrigger
