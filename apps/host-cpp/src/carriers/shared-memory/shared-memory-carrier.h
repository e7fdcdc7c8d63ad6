#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

#include "carriers/shared-memory/frame-writer.h"
#include "platform/shared-channel.h"
#include "protocol/carrier.h"

namespace outrigger {

// The carrier of a session that may move to shared memory. Until `Share` it passes everything on to the
// session's stream. After that it writes to the to-client ring, and the stream only wakes the client and
// carries the status.
class SharedMemoryCarrier final : public Carrier {
 public:
  explicit SharedMemoryCarrier(std::shared_ptr<Carrier> stream) : stream_(std::move(stream)) {}

  void Share(std::shared_ptr<SharedChannel> channel, const Layout& layout);

  using Carrier::Add;
  void Add(const v1::HostMessage& message, const std::vector<Blob>& blobs) override;
  void Flush() override;
  // The stream ends once all that was added is in the ring.
  void Finish(Status status) override;
  [[nodiscard]] size_t backlog() const override;

  // The remaining methods are for after `Share`.

  // Writes as much of the backlog as there is room for. Returns whether it wrote anything.
  bool WriteBacklog();
  // Wakes the client if it sleeps.
  void RingClient();
  // The client has gone. This drops what waits, and all that is added later.
  void Close();

  // Whether the client leaves so much unread that the host should stop reading its messages for now.
  [[nodiscard]] bool is_congested() const { return is_congested_; }
  // Whether nothing more will be written.
  [[nodiscard]] bool is_closed() const { return is_closed_; }

 private:
  // The caller of each of these holds the lock.
  bool WriteLocked();
  void RingLocked();
  void CloseLocked();
  void PublishBacklog();

  const std::shared_ptr<Carrier> stream_;
  std::mutex mutex_;
  // These three are set by `Share`.
  std::shared_ptr<SharedChannel> channel_;
  std::unique_ptr<FrameWriter> writer_;
  SharedWord* client_state_ = nullptr;
  // Set by `Finish`.
  std::optional<Status> status_;
  // Whether it counts in `UnsentOutput`.
  bool has_unsent_output_ = false;

  // These may be read without the lock.
  std::atomic<bool> is_shared_ = false;
  std::atomic<bool> is_closed_ = false;
  std::atomic<bool> is_congested_ = false;
  std::atomic<size_t> backlog_ = 0;
};

}  // namespace outrigger
