#pragma once

#include <string>
#include <string_view>

#include "carriers/shared-memory/layout.h"

namespace outrigger {

// Takes frames out of a ring. It trusts nothing there, and throws `Status` if the writer has broken the
// protocol. It must not be used after that. Only one thread at a time may read.
class FrameReader {
 public:
  class Receiver {
   public:
    virtual ~Receiver() = default;
    // A whole batch, in private memory that is valid during this call.
    virtual void OnBatch(std::string_view bytes) = 0;
    virtual void OnBlobStart(uint64_t size) = 0;
    // The next part of the blob. It is still in the ring, so it may only be copied.
    virtual void OnBlobBytes(std::string_view bytes) = 0;
    // The writer was waiting for room, and must be woken.
    virtual void OnRoomMade() = 0;
  };

  explicit FrameReader(const Ring& ring) : ring_(ring) {}

  // Reads what had been written when it was called, so that no writer can keep it for long. Returns
  // false if that was nothing.
  bool Read(Receiver& receiver);

  // Any thread may ask these two.
  [[nodiscard]] bool has_input() const { return ring_.written != position_.load(std::memory_order_relaxed); }
  [[nodiscard]] bool is_inside_frame() const { return is_inside_frame_.load(std::memory_order_relaxed); }

 private:
  // Each takes some of the `available` bytes, and returns how many.
  size_t ReadHeader(size_t available, Receiver& receiver);
  size_t ReadContent(size_t available, Receiver& receiver);

  // Takes up to `most` bytes. It stops at the ring's end.
  std::string_view Take(size_t most);
  void PublishPosition(Receiver& receiver);

  const Ring ring_;
  // How many bytes have been read. The word in the ring is only a copy, since the writer could change it.
  std::atomic<uint32_t> position_ = 0;
  std::atomic<bool> is_inside_frame_ = false;
  bool is_blob_ = false;
  // How many bytes the current frame still lacks.
  uint64_t missing_ = 0;
  std::string batch_;
};

}  // namespace outrigger
