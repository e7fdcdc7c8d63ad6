#include "carriers/shared-memory/ring-inbox.h"

#include <thread>

#include "diagnostics/log.h"
#include "platform/fork-guard.h"
#include "platform/thread.h"

namespace outrigger {

std::shared_ptr<RingInbox> RingInbox::Start(std::shared_ptr<SharedChannel> channel, const Layout& layout,
                                            std::shared_ptr<SharedMemoryCarrier> carrier) {
  auto inbox = std::make_shared<RingInbox>(std::move(channel), layout, std::move(carrier));
  std::thread([inbox] { inbox->RunThread(); }).detach();
  return inbox;
}

RingInbox::RingInbox(std::shared_ptr<SharedChannel> channel, const Layout& layout,
                     std::shared_ptr<SharedMemoryCarrier> carrier)
    : channel_(std::move(channel)),
      layout_(layout),
      carrier_(std::move(carrier)),
      reader_(layout.to_host()),
      spin_policy_(UsableProcessors()) {}

void RingInbox::Open(std::unique_ptr<MessageRouter> router) {
  const std::lock_guard lock(read_mutex_);
  router_ = std::move(router);
}

void RingInbox::ReadToEnd() {
  const std::lock_guard lock(read_mutex_);
  ReadLocked();
  if (reader_.is_inside_frame()) FailLocked({Status::kInvalidArgument, "The stream ended in the middle of a frame."});
  router_.reset();
}

void RingInbox::Fail(Status status) {
  const std::lock_guard lock(read_mutex_);
  FailLocked(std::move(status));
}

void RingInbox::Close() {
  carrier_->Close();
  const std::lock_guard lock(read_mutex_);
  router_.reset();
}

void RingInbox::Read() {
  const std::lock_guard lock(read_mutex_);
  if (!carrier_->is_congested()) ReadLocked();
}

void RingInbox::Poll(const std::atomic<bool>& has_work) {
  if (ForkGuard::IsChild()) return;
  Look();
  const auto is_done = [&has_work] { return has_work.load(std::memory_order_relaxed); };
  if (!is_done()) PollUntil(is_done);
}

void RingInbox::SetBusy(bool busy) {
  if (ForkGuard::IsChild()) return;
  std::unique_lock lock(state_mutex_);
  is_busy_ = busy;
  PublishState();
  lock.unlock();
  if (!busy) Look();
}

void RingInbox::RunThread() {
  NameThread("shared-memory");
  while (channel_->Wait()) {
    layout_.host_is_rung() = 0;
    Look();
    if (IsTransferring()) PollUntil([this] { return !IsTransferring(); });
  }
  // The carrier closes by itself if the client corrupts its ring.
  if (carrier_->is_closed()) Close();
}

bool RingInbox::IsTransferring() const { return reader_.is_inside_frame() || carrier_->backlog() != 0; }

RingInbox::Progress RingInbox::Look() {
  const bool wrote = carrier_->backlog() != 0 && carrier_->WriteBacklog();
  Progress progress = Progress::kNone;
  if (reader_.has_input() && !carrier_->is_congested()) {
    const std::lock_guard lock(read_mutex_);
    progress = ReadLocked();
  }
  return std::max(progress, wrote ? Progress::kMovedBytes : Progress::kNone);
}

RingInbox::Progress RingInbox::ReadLocked() {
  if (!router_) return Progress::kNone;
  const RoutingScope routing;
  has_routed_batch_ = false;
  try {
    if (reader_.Read(*this)) return has_routed_batch_ ? Progress::kRoutedBatch : Progress::kMovedBytes;
  } catch (const Status& status) {
    FailLocked(status);
  } catch (const std::bad_alloc&) {
    FailLocked({Status::kResourceExhausted, "The host has no memory for a message of this size."});
  } catch (const std::exception& error) {
    Log::Error(Concat("A session failed: ", error.what()));
    FailLocked({Status::kInternal, error.what()});
  }
  return Progress::kNone;
}

void RingInbox::FailLocked(Status status) {
  carrier_->Finish(std::move(status));
  router_.reset();
}

void RingInbox::OnBatch(std::string_view bytes) {
  has_routed_batch_ = true;
  router_->Route(MessageRouter::Parse(bytes));
}

template <typename Condition>
void RingInbox::PollUntil(const Condition& is_done) {
  std::unique_lock lock(state_mutex_);
  if (is_polling_ || !spin_policy_.ShouldSpin()) return;
  is_polling_ = true;
  PublishState();
  lock.unlock();

  const bool was_useful = Spin(is_done);

  lock.lock();
  spin_policy_.Record(was_useful);
  is_polling_ = false;
  PublishState();
  lock.unlock();
  // The client may have written, without ringing, just before the state changed.
  Look();
}

template <typename Condition>
bool RingInbox::Spin(const Condition& is_done) {
  using Clock = std::chrono::steady_clock;
  constexpr uint32_t kLooksPerClockRead = 32;
  // The clock is not read at all for a message that comes at once.
  Clock::time_point deadline = Clock::time_point::max();
  bool has_moved_bytes = false;
  for (uint32_t looks = 1;; ++looks) {
    const Progress progress = Look();
    if (is_done()) return true;
    // The batch was for another thread, which may need this processor.
    if (progress == Progress::kRoutedBatch) return has_moved_bytes;
    if (progress == Progress::kMovedBytes) {
      has_moved_bytes = true;
      deadline = Clock::time_point::max();
      continue;
    }
    PauseProcessor();
    if (looks % kLooksPerClockRead != 0) continue;
    const Clock::time_point now = Clock::now();
    if (now > deadline) return has_moved_bytes;
    deadline = std::min(deadline, now + SpinPolicy::kSpinTime);
  }
}

void RingInbox::PublishState() {
  const v1::HostState unless_polling = is_busy_ ? v1::HOST_STATE_BUSY : v1::HOST_STATE_UNSPECIFIED;
  layout_.host_state() = is_polling_ ? v1::HOST_STATE_POLLING : unless_polling;
}

}  // namespace outrigger
