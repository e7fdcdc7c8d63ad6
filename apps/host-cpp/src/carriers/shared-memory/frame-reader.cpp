#include "carriers/shared-memory/frame-reader.h"

#include <algorithm>

#include "outrigger/v1/shared_memory.pb.h"
#include "protocol/status.h"
#include "protocol/wire-format.h"

namespace outrigger {

bool FrameReader::Read(Receiver& receiver) {
  size_t available = static_cast<uint32_t>(ring_.written - position_.load(std::memory_order_relaxed));
  if (available == 0) return false;
  if (available > ring_.bytes.size) {
    throw Status{Status::kInvalidArgument, "The count of bytes written to shared memory is out of range."};
  }
  size_t unpublished = 0;
  while (available > 0) {
    const size_t taken = missing_ == 0 ? ReadHeader(available, receiver) : ReadContent(available, receiver);
    available -= taken;
    unpublished += taken;
    if (unpublished < kRingStepBytes && available > 0) continue;
    PublishPosition(receiver);
    unpublished = 0;
  }
  is_inside_frame_.store(missing_ != 0, std::memory_order_relaxed);
  return true;
}

size_t FrameReader::ReadHeader(size_t available, Receiver& receiver) {
  if (available < FrameHeader::kBytes) throw Status{Status::kInvalidArgument, "A frame's header is not whole."};
  uint64_t word = 0;
  for (size_t copied = 0; copied < sizeof word;) {
    const std::string_view part = Take(sizeof word - copied);
    Copy(Offset(&word, copied), part.data(), part.size());
    copied += part.size();
  }
  const FrameHeader header = FrameHeader::Decode(word);
  is_blob_ = header.kind == v1::FRAME_KIND_BLOB;
  if (header.size == 0 || (!is_blob_ && header.kind != v1::FRAME_KIND_BATCH)) {
    throw Status{Status::kInvalidArgument, "A frame is empty, or of an unknown kind."};
  }
  if (!is_blob_ && header.size > kMostRequestBytes) throw Status{Status::kInvalidArgument, "A batch is too large."};
  missing_ = header.size;
  if (is_blob_) receiver.OnBlobStart(header.size);
  return FrameHeader::kBytes;
}

size_t FrameReader::ReadContent(size_t available, Receiver& receiver) {
  const std::string_view part = Take(std::min({ClampSize(missing_), available, kRingStepBytes}));
  missing_ -= part.size();
  if (is_blob_) {
    receiver.OnBlobBytes(part);
    return part.size();
  }
  // The batch grows as its bytes arrive, so a header alone cannot make the host allocate.
  batch_.append(part);
  if (missing_ == 0) {
    receiver.OnBatch(batch_);
    batch_.clear();
    constexpr size_t kMostKeptBytes = size_t{512} << 10U;
    if (batch_.capacity() > kMostKeptBytes) batch_.shrink_to_fit();
  }
  return part.size();
}

std::string_view FrameReader::Take(size_t most) {
  const uint32_t position = position_.load(std::memory_order_relaxed);
  const Region rest = ring_.bytes.After(position & (ring_.bytes.size - 1));
  const size_t size = std::min(most, rest.size);
  position_.store(position + size, std::memory_order_relaxed);
  return BytesAt(rest.address, size);
}

void FrameReader::PublishPosition(Receiver& receiver) {
  ring_.read = position_.load(std::memory_order_relaxed);
  if (ring_.writer_waits == 0) return;
  ring_.writer_waits = 0;
  receiver.OnRoomMade();
}

}  // namespace outrigger
