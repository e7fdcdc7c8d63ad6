#pragma once

#include <deque>
#include <string>

#include "carriers/shared-memory/layout.h"
#include "outrigger/v1/host.pb.h"
#include "values/buffer.h"

namespace outrigger {

// Puts frames into a ring, and holds those for which there is no room yet. Only one thread at a time may
// use it.
class FrameWriter {
 public:
  explicit FrameWriter(const Ring& ring) : ring_(ring) {}

  // Adds a message to the current batch. `size` must be what `ByteSizeLong` last gave for it.
  void Add(const v1::HostMessage& message, size_t size);
  void Add(const Blob& blob);

  // Writes and publishes the next part of what waits. Returns false if nothing waits, or if the ring is
  // full. Throws `Status` if the reader's count is out of range, as the next method does too.
  bool WriteSome();
  // Asks the reader to ring when it makes room. Returns true if it has made some already.
  bool AskForRoom();

  // Drops all that waits.
  void Clear();

  // How many bytes of content wait.
  [[nodiscard]] size_t backlog() const { return batch_bytes_ + blob_bytes_; }
  // Whether so much waits that the reader seems to have stopped. A blob's bytes do not count, since one
  // large result is no sign of that.
  [[nodiscard]] bool is_congested() const;

 private:
  // A frame that takes no more content. It has either a batch or a blob.
  struct Frame {
    std::string batch;
    Blob blob;
    size_t bytes_written = 0;
  };

  void CloseBatch();
  void WriteFromFirstFrame(size_t room);
  // How many bytes may be written. It reads the reader's count only if it knows of fewer than `wanted`.
  size_t Room(size_t wanted);
  void PutHeader(v1::FrameKind kind, size_t size);
  void Put(std::string_view bytes);

  const Ring ring_;
  // How many bytes have been written. The word in the ring is only a copy, since the reader could change it.
  uint32_t position_ = 0;
  // The reader's count, when it was last checked.
  uint32_t known_read_ = 0;
  std::deque<Frame> frames_;
  // The batch that follows those frames, and still takes messages.
  std::string open_batch_;
  size_t batch_bytes_ = 0;
  size_t blob_bytes_ = 0;
};

}  // namespace outrigger
