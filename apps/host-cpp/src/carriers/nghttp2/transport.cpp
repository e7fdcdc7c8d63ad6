#include "carriers/nghttp2/transport.h"

#include <utility>

#include "diagnostics/log.h"
#include "values/concat.h"

namespace outrigger {

namespace {

// Frames are gathered up to about this size, so that many go out in one system call.
constexpr size_t kOutputBytes = size_t{256} << 10U;
constexpr size_t kUntrustedOutputBytes = size_t{4} << 10U;

// Frames such as pings each need an answer. With this many answers unsent, the client is not read from.
constexpr size_t kMostQueuedFrames = 128;

}  // namespace

template <typename Change>
void Transport::Apply(const Change& change) {
  try {
    change();
    Flush();
  } catch (const std::exception& error) {
    CloseLocked();
    Log::Debug(Concat("A connection failed: ", error.what()));
  }
}

void Transport::Flush() {
  while (!closed_ && !blocked_) {
    if (output_.empty()) streams_.Serialize(output_, trusted_ ? kOutputBytes : kUntrustedOutputBytes);
    if (output_.empty()) {
      if (streams_.is_over()) CloseLocked();
      return;
    }
    const std::optional<size_t> count = link_.send(std::string_view(output_).substr(output_sent_));
    if (!count) return CloseLocked();
    blocked_ = *count == 0;
    output_sent_ += *count;
    if (output_sent_ == output_.size()) {
      output_.clear();
      output_sent_ = 0;
      streams_.OnSent();
    }
  }
}

void Transport::CloseLocked() {
  closed_ = true;
  streams_.CloseAll();
}

void Transport::UnlockAndWake(std::unique_lock<std::mutex>& lock) {
  const bool has_work = !events_.empty() || blocked_ || closed_;
  lock.unlock();
  if (has_work) link_.wake();
}

bool Transport::Write(int32_t stream, std::string head, Blob tail, bool may_skip_event) {
  std::unique_lock lock(mutex_);
  Apply([&] { streams_.Write(stream, std::move(head), std::move(tail)); });
  // A stream has one write at a time, so such an event can only be this write's.
  const bool written =
      !events_.empty() && events_.back().kind == StreamEvent::kWritten && events_.back().stream == stream;
  const bool skips_event = may_skip_event && written;
  if (skips_event) events_.pop_back();
  UnlockAndWake(lock);
  return skips_event;
}

void Transport::Finish(int32_t stream, const Status& status) {
  std::unique_lock lock(mutex_);
  Apply([&] { streams_.Finish(stream, status); });
  UnlockAndWake(lock);
}

void Transport::Receive(std::string_view bytes) {
  const std::lock_guard lock(mutex_);
  if (!closed_) Apply([&] { streams_.Receive(bytes); });
}

void Transport::OnWritable() {
  const std::lock_guard lock(mutex_);
  Apply([&] { blocked_ = false; });
}

void Transport::Close() {
  const std::lock_guard lock(mutex_);
  CloseLocked();
}

std::vector<StreamEvent> Transport::TakeEvents() {
  const std::lock_guard lock(mutex_);
  return std::exchange(events_, {});
}

void Transport::Consume(int32_t stream, size_t bytes) {
  std::unique_lock lock(mutex_);
  if (!closed_) Apply([&] { streams_.Consume(stream, bytes); });
  UnlockAndWake(lock);
}

void Transport::Refuse(int32_t stream) {
  std::unique_lock lock(mutex_);
  if (!closed_) Apply([&] { streams_.Refuse(stream); });
  UnlockAndWake(lock);
}

void Transport::Trust() {
  const std::lock_guard lock(mutex_);
  trusted_ = true;
  streams_.AllowLargeFrames();
}

std::optional<Transport::Interest> Transport::interest() {
  const std::lock_guard lock(mutex_);
  if (closed_) return std::nullopt;
  return Interest{.read = !blocked_ || streams_.queued_frames() < kMostQueuedFrames, .write = blocked_};
}

}  // namespace outrigger
