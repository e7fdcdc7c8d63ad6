#include "carriers/rpc/send-queue.h"

#include "protocol/unsent-output.h"
#include "protocol/wire-format.h"

namespace outrigger {

namespace {

constexpr size_t kChunkBytes = size_t{512} << 10U;

// Encodes a response that holds one chunk, up to where the chunk's `size` bytes of data begin.
// `total` is the size of the whole blob in its first chunk, and 0 in the others.
std::string EncodeChunkHead(bool on_attach_stream, size_t total, size_t size) {
  v1::Chunk chunk;
  chunk.set_total(total);
  std::string head = chunk.SerializeAsString();
  AppendFieldHead(head, v1::Chunk::kDataFieldNumber, size);
  const auto wrap_in_field = [&](int field) {
    std::string outer;
    AppendFieldHead(outer, field, head.size() + size);
    head.insert(0, outer);
  };
  if (on_attach_stream) {
    wrap_in_field(v1::HostMessage::kChunkFieldNumber);
    wrap_in_field(v1::AttachResponse::kMessagesFieldNumber);
  } else {
    wrap_in_field(v1::SubscribeResponse::kChunkFieldNumber);
  }
  return head;
}

}  // namespace

void SendQueue::Add(const v1::HostMessage& message, const std::vector<Blob>& blobs) {
  const size_t size = message.ByteSizeLong();
  const std::lock_guard lock(mutex_);
  if (!IsOpen()) return;
  AddBlobs(Entry::kAttachBlob, blobs);
  std::string& batch = OpenBatch();
  const size_t before = batch.size();
  AppendMessage(batch, v1::AttachResponse::kMessagesFieldNumber, message, size);
  backlog_ += batch.size() - before;
}

// The batch at the end of the queue, or a new one if that cannot take another message.
std::string& SendQueue::OpenBatch() {
  const bool ends_in_batch = !entries_.empty() && entries_.back().kind == Entry::kBatch;
  if (!ends_in_batch || entries_.back().bytes.size() >= kBatchBytes) entries_.push_back({Entry::kBatch});
  return entries_.back().bytes;
}

void SendQueue::Flush() {
  std::unique_lock lock(mutex_);
  WriteNext(lock);
}

void SendQueue::Send(std::string response, const std::vector<Blob>& blobs) {
  std::unique_lock lock(mutex_);
  if (!IsOpen()) return;
  AddBlobs(Entry::kSubscribeBlob, blobs);
  backlog_ += response.size();
  entries_.push_back({Entry::kResponse, std::move(response)});
  WriteNext(lock);
}

void SendQueue::Finish(Status status) {
  std::unique_lock lock(mutex_);
  if (!status_) status_ = std::move(status);
  WriteNext(lock);
}

void SendQueue::AddBlobs(Entry::Kind kind, const std::vector<Blob>& blobs) {
  for (const Blob& blob : blobs) {
    backlog_ += blob.bytes.size();
    entries_.push_back({kind, {}, blob});
  }
}

bool SendQueue::IsCongested() {
  const std::lock_guard lock(mutex_);
  if (entries_.size() > kCongestedEntries) return true;
  if (backlog_ < kCongestedBytes) return false;
  // Blobs are not counted, since one large result does not mean that the client has stopped reading.
  size_t bytes = 0;
  for (const Entry& entry : entries_) bytes += entry.bytes.size();
  return bytes >= kCongestedBytes;
}

void SendQueue::OnWritten(bool succeeded) {
  std::unique_lock lock(mutex_);
  if (!succeeded) Discard();
  // The count must not drop to zero between two writes, or a dying host would stop waiting.
  UnsentOutput::Begin();
  SetWriting(false);
  WriteNext(lock);
  UnsentOutput::End();
}

bool SendQueue::Close() {
  const std::lock_guard lock(mutex_);
  Discard();
  return !writing_;
}

void SendQueue::Discard() {
  writer_ = nullptr;
  entries_.clear();
  backlog_ = 0;
}

void SendQueue::SetWriting(bool writing) {
  writing_ = writing;
  if (writing) UnsentOutput::Begin();
  if (!writing) UnsentOutput::End();
}

void SendQueue::WriteNext(std::unique_lock<std::mutex>& lock) {
  if (writing_ || writer_ == nullptr) return;
  if (entries_.empty() && !status_) return;
  SetWriting(true);
  Writer& writer = *writer_;
  if (entries_.empty()) {
    writer_ = nullptr;
    return writer.Finish(*status_);
  }

  Entry& next = entries_.front();
  std::string head = std::move(next.bytes);
  Blob tail{next.blob.bytes.substr(next.blob_bytes_sent, kChunkBytes), next.blob.owner};
  backlog_ -= head.size() + tail.bytes.size();
  if (tail.owner) {
    const size_t total = next.blob_bytes_sent == 0 ? next.blob.bytes.size() : 0;
    head = EncodeChunkHead(next.kind == Entry::kAttachBlob, total, tail.bytes.size());
    next.blob_bytes_sent += tail.bytes.size();
  }
  if (next.blob_bytes_sent == next.blob.bytes.size()) entries_.pop_front();
  lock.unlock();
  writer.Write(std::move(head), std::move(tail));
}

}  // namespace outrigger
