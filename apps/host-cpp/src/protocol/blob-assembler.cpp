#include "protocol/blob-assembler.h"

#include "protocol/status.h"

namespace outrigger {

void BlobAssembler::Add(const v1::Chunk& chunk, size_t queued_bytes) {
  // Only the first chunk of a blob gives its total size.
  const bool is_first = chunk.total() != 0;
  const bool expects_first = missing_ == 0;
  if (is_first != expects_first) throw Status{Status::kInvalidArgument, "A chunk is out of order."};
  if (is_first) StartBlob(chunk.total(), queued_bytes);
  const std::string& data = chunk.data();
  if (data.size() > missing_ || data.size() > kBatchBytes) {
    throw Status{Status::kInvalidArgument, "A chunk is larger than 1 MiB, or than what its blob lacks."};
  }
  Append(data);
}

void BlobAssembler::Append(std::string_view bytes) {
  if (!attachments_.refusal) {
    const Buffer& blob = *attachments_.blobs.back();
    Copy(Offset(blob.data(), blob.size() - missing_), bytes.data(), bytes.size());
  }
  missing_ -= bytes.size();
}

void BlobAssembler::StartBlob(uint64_t total, size_t queued_bytes) {
  // Each blob costs more than its bytes, which matters if a client sends tiny ones.
  constexpr size_t kOverhead = 128;
  if (missing_ != 0) throw Status{Status::kInvalidArgument, "A blob came before the last chunk of another."};
  missing_ = total;
  if (attachments_.refusal) return;
  try {
    CheckValueSize(limits_, total);
    attachments_.blob_bytes = outrigger::Add(attachments_.blob_bytes, outrigger::Add(total, kOverhead));
    CheckQueuedBytes(limits_, outrigger::Add(queued_bytes, attachments_.blob_bytes));
    // What the blob holds is not known yet, so it gets the terminator that any text would need.
    constexpr size_t kTerminator = sizeof(char32_t);
    attachments_.blobs.push_back(
        std::make_shared<Buffer>(ClampSize(total), 1, kTerminator, Placement::kGuarded, Content::kAny));
  } catch (const Failure& failure) {
    // The chunks are still counted, so that the stream stays in step, but their bytes are dropped.
    attachments_ = {.refusal = std::make_unique<Failure>(failure)};
  }
}

Attachments BlobAssembler::Take() {
  if (missing_ != 0) throw Status{Status::kInvalidArgument, "A message came before the last chunk of a blob."};
  return std::exchange(attachments_, {});
}

}  // namespace outrigger
