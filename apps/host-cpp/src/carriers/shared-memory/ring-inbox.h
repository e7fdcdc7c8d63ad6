#pragma once

#include <memory>
#include <mutex>

#include "carriers/shared-memory/frame-reader.h"
#include "carriers/shared-memory/shared-memory-carrier.h"
#include "carriers/shared-memory/spin-policy.h"
#include "scheduling/inbox.h"
#include "session/message-router.h"

namespace outrigger {

// Gives the messages in a session's to-host ring to its router, and keeps the carrier's backlog moving.
//
// A thread of its own does so whenever the client rings. Threads that wait for work do so too, through
// `Inbox`, and `HostState` then tells the client that it need not ring.
class RingInbox final : public Inbox, private FrameReader::Receiver {
 public:
  // Starts the thread, which lasts until the channel is closed. Throws `std::system_error` if it cannot.
  static std::shared_ptr<RingInbox> Start(std::shared_ptr<SharedChannel> channel, const Layout& layout,
                                          std::shared_ptr<SharedMemoryCarrier> carrier);

  RingInbox(std::shared_ptr<SharedChannel> channel, const Layout& layout, std::shared_ptr<SharedMemoryCarrier> carrier);

  // Nothing is read until it has a router.
  void Open(std::unique_ptr<MessageRouter> router);
  // The client has half-closed. This reads what is left, and then ends the session.
  void ReadToEnd();
  // Ends the session with this status, and reads no more.
  void Fail(Status status);
  // The client has gone.
  void Close();

  void Read() override;
  void Poll(const std::atomic<bool>& has_work) override;
  void SetBusy(bool busy) override;

 private:
  // What a look at the rings has done, from least to most.
  enum class Progress : uint8_t { kNone, kMovedBytes, kRoutedBatch };

  void RunThread();
  [[nodiscard]] bool IsTransferring() const;

  // Looks at both rings once.
  Progress Look();
  // The caller holds `read_mutex_`.
  Progress ReadLocked();
  void FailLocked(Status status);

  // Spins until `is_done`, unless another thread is spinning or the policy says not to.
  template <typename Condition>
  void PollUntil(const Condition& is_done);
  // Returns whether the spin was of use.
  template <typename Condition>
  bool Spin(const Condition& is_done);
  // The caller holds `state_mutex_`.
  void PublishState();

  void OnBatch(std::string_view bytes) override;
  void OnBlobStart(uint64_t size) override { router_->StartBlob(size); }
  void OnBlobBytes(std::string_view bytes) override { router_->AppendToBlob(bytes); }
  void OnRoomMade() override { carrier_->RingClient(); }

  const std::shared_ptr<SharedChannel> channel_;
  const Layout layout_;
  const std::shared_ptr<SharedMemoryCarrier> carrier_;

  // Whoever holds this never waits for the client or runs library code, so any thread may wait for it.
  std::mutex read_mutex_;
  FrameReader reader_;
  // Null before `Open`, and once nothing more will be read. Destroying it ends the session.
  std::unique_ptr<MessageRouter> router_;
  bool has_routed_batch_ = false;

  std::mutex state_mutex_;
  SpinPolicy spin_policy_;
  bool is_polling_ = false;
  bool is_busy_ = false;
};

}  // namespace outrigger
