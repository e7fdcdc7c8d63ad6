#include "carriers/rpc/send-queue.h"

#include <ctime>

#include "values/failure.h"
#include "protocol/wire-format.h"

namespace outrigger {

namespace {

constexpr size_t kChunkBytes = size_t{512} << 10U;
constexpr size_t kCongestedParcels = 4096;
constexpr size_t kCongestedBytes = size_t{32} << 20U;

// All of a response that holds one chunk, up to the chunk's data.
std::string HeadOfChunk(bool attach, size_t total, size_t size) {
  v1::Chunk chunk;
  chunk.set_total(total);
  std::string head = chunk.SerializeAsString();
  AppendFieldHead(head, v1::Chunk::kDataFieldNumber, size);
  const auto wrap = [&](int field) {
    std::string outer;
    AppendFieldHead(outer, field, head.size() + size);
    head.insert(0, outer);
  };
  if (attach) {
    wrap(v1::HostMessage::kChunkFieldNumber);
    wrap(v1::AttachResponse::kMessagesFieldNumber);
  } else {
    wrap(v1::SubscribeResponse::kChunkFieldNumber);
  }
  return head;
}

}  // namespace

void SendQueue::Add(const v1::HostMessage& message, const std::vector<Blob>& blobs) {
  const size_t size = message.ByteSizeLong();
  const std::lock_guard lock(mutex_);
  if (wire_ == nullptr || status_) return;
  AddBlobs(Parcel::kAttachBlob, blobs);
  if (parcels_.empty() || parcels_.back().kind != Parcel::kBatch || parcels_.back().bytes.size() >= kBatchBytes) {
    parcels_.push_back({Parcel::kBatch});
  }
  std::string& batch = parcels_.back().bytes;
  const size_t before = batch.size();
  AppendMessage(batch, v1::AttachResponse::kMessagesFieldNumber, message, size);
  backlog_ += batch.size() - before;
}

void SendQueue::Flush() {
  std::unique_lock lock(mutex_);
  WriteNext(lock);
}

void SendQueue::Send(std::string response, const std::vector<Blob>& blobs) {
  std::unique_lock lock(mutex_);
  if (wire_ == nullptr || status_) return;
  AddBlobs(Parcel::kSubscribeBlob, blobs);
  backlog_ += response.size();
  parcels_.push_back({Parcel::kResponse, std::move(response)});
  WriteNext(lock);
}

void SendQueue::Finish(Status status) {
  std::unique_lock lock(mutex_);
  if (!status_) status_ = std::move(status);
  WriteNext(lock);
}

void SendQueue::AddBlobs(Parcel::Kind kind, const std::vector<Blob>& blobs) {
  for (const Blob& blob : blobs) {
    backlog_ += blob.bytes.size();
    parcels_.push_back({kind, {}, blob});
  }
}

bool SendQueue::IsCongested() {
  const std::lock_guard lock(mutex_);
  if (parcels_.size() > kCongestedParcels) return true;
  if (backlog_ < kCongestedBytes) return false;
  // A blob on its way out is no reason to stop listening.
  size_t bytes = 0;
  for (const Parcel& parcel : parcels_) bytes += parcel.bytes.size();
  return bytes >= kCongestedBytes;
}

void SendQueue::OnWritten(bool succeeded) {
  std::unique_lock lock(mutex_);
  if (!succeeded) Discard();
  // The count must not dip between two writes, or a dying host would stop waiting.
  ++outboxes_writing_;
  SetWriting(false);
  WriteNext(lock);
  --outboxes_writing_;
}

bool SendQueue::Close() {
  const std::lock_guard lock(mutex_);
  Discard();
  return !writing_;
}

void SendQueue::Discard() {
  wire_ = nullptr;
  parcels_.clear();
  backlog_ = 0;
}

void SendQueue::SetWriting(bool writing) {
  writing_ = writing;
  outboxes_writing_ += writing ? 1 : -1;
}

void SendQueue::WriteNext(std::unique_lock<std::mutex>& lock) {
  if (writing_ || wire_ == nullptr || (parcels_.empty() && !status_)) return;
  SetWriting(true);
  Wire& wire = *wire_;
  if (parcels_.empty()) {
    wire_ = nullptr;
    return wire.Finish(*status_);
  }
  Parcel& next = parcels_.front();
  std::string head = std::move(next.bytes);
  Blob tail{next.blob.bytes.substr(next.sent, kChunkBytes), next.blob.owner};
  backlog_ -= head.size() + tail.bytes.size();
  if (tail.owner) {
    head =
        HeadOfChunk(next.kind == Parcel::kAttachBlob, next.sent == 0 ? next.blob.bytes.size() : 0, tail.bytes.size());
    next.sent += tail.bytes.size();
  }
  if (next.sent == next.blob.bytes.size()) parcels_.pop_front();
  lock.unlock();
  wire.Write(std::move(head), std::move(tail));
}

void SendQueue::AwaitAllSent() {
  constexpr timespec kMillisecond{0, 1000000};
  for (int waited = 0; waited < 250 && outboxes_writing_ > 0; ++waited) nanosleep(&kMillisecond, nullptr);
}

}  // namespace outrigger
