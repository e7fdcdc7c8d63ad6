#include "carriers/shared-memory/shared-memory-carrier.h"

#include "platform/fork-guard.h"
#include "protocol/unsent-output.h"

namespace outrigger {

void SharedMemoryCarrier::Share(std::shared_ptr<SharedChannel> channel, const Layout& layout) {
  const std::lock_guard lock(mutex_);
  channel_ = std::move(channel);
  writer_ = std::make_unique<FrameWriter>(layout.to_client());
  client_state_ = &layout.client_state();
  is_shared_ = true;
  if (status_) CloseLocked();
}

void SharedMemoryCarrier::Add(const v1::HostMessage& message, const std::vector<Blob>& blobs) {
  if (!is_shared_) return stream_->Add(message, blobs);
  if (ForkGuard::IsChild()) return;
  const size_t size = message.ByteSizeLong();
  const std::lock_guard lock(mutex_);
  if (is_closed_ || status_) return;
  for (const Blob& blob : blobs) writer_->Add(blob);
  writer_->Add(message, size);
}

void SharedMemoryCarrier::Flush() {
  if (!is_shared_) return stream_->Flush();
  WriteBacklog();
}

void SharedMemoryCarrier::Finish(Status status) {
  const std::lock_guard lock(mutex_);
  if (status_) return;
  status_ = status;
  if (!is_shared_) return stream_->Finish(std::move(status));
  WriteLocked();
}

size_t SharedMemoryCarrier::backlog() const { return is_shared_ ? backlog_.load() : stream_->backlog(); }

bool SharedMemoryCarrier::WriteBacklog() {
  if (ForkGuard::IsChild()) return false;
  const std::lock_guard lock(mutex_);
  return WriteLocked();
}

void SharedMemoryCarrier::RingClient() {
  const std::lock_guard lock(mutex_);
  if (!is_closed_) RingLocked();
}

void SharedMemoryCarrier::Close() {
  const std::lock_guard lock(mutex_);
  CloseLocked();
}

bool SharedMemoryCarrier::WriteLocked() {
  if (is_closed_) return false;
  bool wrote = false;
  try {
    bool has_room = true;
    while (has_room && writer_->backlog() != 0) {
      has_room = writer_->WriteSome();
      if (has_room) RingLocked();
      wrote = wrote || has_room;
      // Whichever thread learns of the client's answer to `AskForRoom` must see that there is a backlog.
      PublishBacklog();
      has_room = has_room || writer_->AskForRoom();
    }
  } catch (const Status& status) {
    status_ = status;
    writer_->Clear();
  }
  if (status_ && writer_->backlog() == 0) {
    stream_->Finish(*status_);
    CloseLocked();
  }
  return wrote;
}

void SharedMemoryCarrier::RingLocked() {
  if (*client_state_ == v1::CLIENT_STATE_UNSPECIFIED) return;
  const uint32_t state = client_state_->exchange(v1::CLIENT_STATE_UNSPECIFIED);
  if (state == v1::CLIENT_STATE_AWAITS_PIPE) channel_->WakeClient();
  // A backlog on the stream is an earlier wake, which will do for this one too.
  if (state != v1::CLIENT_STATE_AWAITS_STREAM || stream_->backlog() != 0) return;
  v1::HostMessage message;
  message.set_wake(true);
  stream_->Add(message);
  stream_->Flush();
}

void SharedMemoryCarrier::CloseLocked() {
  if (is_closed_.exchange(true)) return;
  writer_->Clear();
  PublishBacklog();
  channel_->Close();
}

void SharedMemoryCarrier::PublishBacklog() {
  const bool has_backlog = writer_->backlog() != 0;
  if (!has_backlog && !has_unsent_output_) return;
  is_congested_ = writer_->is_congested();
  backlog_ = writer_->backlog();
  if (has_backlog && !has_unsent_output_) UnsentOutput::Begin();
  if (!has_backlog) UnsentOutput::End();
  has_unsent_output_ = has_backlog;
}

}  // namespace outrigger
