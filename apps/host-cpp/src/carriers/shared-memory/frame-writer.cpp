#include "carriers/shared-memory/frame-writer.h"

#include <algorithm>
#include <utility>

#include "protocol/status.h"
#include "protocol/wire-format.h"

namespace outrigger {

namespace {

// A header is never written without some of its content.
constexpr size_t kLeastRoom = FrameHeader::kBytes + 1;

}  // namespace

void FrameWriter::Add(const v1::HostMessage& message, size_t size) {
  if (open_batch_.size() >= kBatchBytes) CloseBatch();
  const size_t before = open_batch_.size();
  AppendMessage(open_batch_, v1::AttachResponse::kMessagesFieldNumber, message, size);
  batch_bytes_ += open_batch_.size() - before;
}

void FrameWriter::Add(const Blob& blob) {
  CloseBatch();
  frames_.push_back({.blob = blob});
  blob_bytes_ += blob.bytes.size();
}

void FrameWriter::CloseBatch() {
  if (!open_batch_.empty()) frames_.push_back({.batch = std::exchange(open_batch_, {})});
}

bool FrameWriter::WriteSome() {
  if (backlog() == 0) return false;
  const size_t wanted = FrameHeader::kBytes + std::min(backlog(), kRingStepBytes);
  const size_t room = Room(wanted);
  if (room < kLeastRoom) return false;
  if (frames_.empty() && FrameHeader::kBytes + open_batch_.size() <= std::min(room, wanted)) {
    // This is the usual case. The batch keeps its memory for the next one.
    PutHeader(v1::FRAME_KIND_BATCH, open_batch_.size());
    Put(open_batch_);
    open_batch_.clear();
    batch_bytes_ = 0;
  } else {
    if (frames_.empty()) CloseBatch();
    WriteFromFirstFrame(room);
  }
  ring_.written = position_;
  return true;
}

bool FrameWriter::AskForRoom() {
  if (ring_.writer_waits != 1) ring_.writer_waits = 1;
  return Room(kLeastRoom) >= kLeastRoom;
}

void FrameWriter::WriteFromFirstFrame(size_t room) {
  Frame& frame = frames_.front();
  const bool is_blob = frame.batch.empty();
  const std::string_view content = is_blob ? frame.blob.bytes : frame.batch;
  if (frame.bytes_written == 0) {
    PutHeader(is_blob ? v1::FRAME_KIND_BLOB : v1::FRAME_KIND_BATCH, content.size());
    room -= FrameHeader::kBytes;
  }
  const std::string_view part = content.substr(frame.bytes_written, std::min(room, kRingStepBytes));
  Put(part);
  (is_blob ? blob_bytes_ : batch_bytes_) -= part.size();
  frame.bytes_written += part.size();
  if (frame.bytes_written == content.size()) frames_.pop_front();
}

size_t FrameWriter::Room(size_t wanted) {
  const auto room = [this] { return ring_.bytes.size - static_cast<uint32_t>(position_ - known_read_); };
  if (room() >= wanted) return room();
  const uint32_t read = ring_.read;
  // The count can only have moved forwards, and not past what was written.
  if (static_cast<uint32_t>(read - known_read_) > static_cast<uint32_t>(position_ - known_read_)) {
    throw Status{Status::kInvalidArgument, "The count of bytes read from shared memory is out of range."};
  }
  known_read_ = read;
  return room();
}

void FrameWriter::PutHeader(v1::FrameKind kind, size_t size) {
  const uint64_t word = FrameHeader{static_cast<uint8_t>(kind), size}.Encode();
  Put(BytesAt(&word, sizeof word));
}

void FrameWriter::Put(std::string_view bytes) {
  const Region rest = ring_.bytes.After(position_ & (ring_.bytes.size - 1));
  const size_t before_end = std::min(bytes.size(), rest.size);
  Copy(rest.address, bytes.data(), before_end);
  Copy(ring_.bytes.address, Offset(bytes.data(), before_end), bytes.size() - before_end);
  position_ += bytes.size();
}

void FrameWriter::Clear() {
  frames_.clear();
  open_batch_ = std::string();
  batch_bytes_ = 0;
  blob_bytes_ = 0;
}

bool FrameWriter::is_congested() const { return frames_.size() > kCongestedEntries || batch_bytes_ >= kCongestedBytes; }

}  // namespace outrigger
