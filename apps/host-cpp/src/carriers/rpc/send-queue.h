#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "outrigger/v1/host.pb.h"
#include "protocol/carrier.h"
#include "protocol/subscription-stream.h"
#include "values/buffer.h"

namespace outrigger {

// The responses of one RPC, in order, with one write under way at a time. Any thread may send. If the
// stream is idle the sender itself writes, which saves a thread hop; otherwise a batch gathers.
class SendQueue final : public Carrier, public SubscriptionStream {
 public:
  // The stream. Each call is answered by one `OnWritten`.
  class Wire {
   public:
    virtual ~Wire() = default;
    // One response: `head`, and then `tail`, which is not copied.
    virtual void Write(std::string head, Blob tail) = 0;
    virtual void Finish(const Status& status) = 0;
  };

  explicit SendQueue(Wire& wire) : wire_(&wire) {}

  // For `Attach`: adds a message to the batch, after its blobs. It may wait there until `Flush`.
  void Add(const v1::HostMessage& message, const std::vector<Blob>& blobs) override;
  void Flush() override;

  // For other RPCs: one whole response. Only `Subscribe` has blobs.
  void Send(std::string response, const std::vector<Blob>& blobs) override;

  void Send(std::string response) { Send(std::move(response), {}); }

  // Ends the RPC after what was sent before.
  void Finish(Status status) override;

  // The bytes that wait, blobs included.
  [[nodiscard]] size_t backlog() const override { return backlog_.load(std::memory_order_relaxed); }
  // Whether so many responses wait that the client should send no more for now.
  [[nodiscard]] bool IsCongested();

  void OnWritten(bool succeeded);
  // Drops what waits, and all that is sent later. False while a write still uses the wire.
  bool Close();

  // Waits briefly until every outbox is empty. Safe in a signal handler.
  static void AwaitAllSent();

 private:
  struct Parcel {
    enum Kind : uint8_t { kBatch, kResponse, kAttachBlob, kSubscribeBlob };
    Kind kind;
    std::string bytes;
    Blob blob;
    size_t sent = 0;
  };

  void AddBlobs(Parcel::Kind kind, const std::vector<Blob>& blobs);
  void WriteNext(std::unique_lock<std::mutex>& lock);
  void SetWriting(bool writing);
  void Discard();

  std::mutex mutex_;
  // Null once nothing more can be written.
  Wire* wire_;
  std::deque<Parcel> parcels_;
  std::optional<Status> status_;
  bool writing_ = false;
  std::atomic<size_t> backlog_ = 0;

  static inline std::atomic<int> outboxes_writing_ = 0;
};

}  // namespace outrigger
