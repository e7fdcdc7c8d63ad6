#pragma once

#include <memory>
#include <vector>

#include "protocol/wire-format.h"
#include "values/buffer.h"
#include "values/failure.h"

namespace outrigger {

// What arrives with one of a client's messages, and must live as long as the message is in use.
struct Attachments {
  // The batch that the message came in. It owns the message's memory.
  std::shared_ptr<const LocalMessage<v1::AttachRequest>> batch;
  // The large values that were sent ahead of the message. Each is taken by the value that names it.
  std::vector<std::shared_ptr<Buffer>> blobs;
  // What the blobs count for against the client's limit on queued bytes.
  size_t blob_bytes = 0;
  // Set if the message passed a limit. Its blobs were then dropped, and the message must fail.
  std::unique_ptr<Failure> refusal;
};

}  // namespace outrigger
