#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "protocol/carrier.h"
#include "protocol/subscription-stream.h"

namespace outrigger {

// The responses of one RPC that wait to be written. On an `Attach` RPC it is the session's carrier, and
// on a `Subscribe` RPC the subscription's stream. Any thread may send.
//
// gRPC allows one write at a time. If none is under way, the sending thread starts one itself, which
// saves a hop to the server thread. Otherwise messages gather into a batch for the next write.
class SendQueue final : public Carrier, public SubscriptionStream {
 public:
  // The RPC's stream in the gRPC library. It answers each call of either method with one `OnWritten`.
  class Writer {
   public:
    virtual ~Writer() = default;
    // Writes one response, which is `head` followed by `tail`. The tail may be large, and is not copied.
    virtual void Write(std::string head, Blob tail) = 0;
    virtual void Finish(const Status& status) = 0;
  };

  explicit SendQueue(Writer& writer) : writer_(&writer) {}

  void Add(const v1::HostMessage& message, const std::vector<Blob>& blobs) override;
  void Flush() override;
  void Send(std::string response, const std::vector<Blob>& blobs) override;
  void Finish(Status status) override;
  [[nodiscard]] size_t backlog() const override { return backlog_.load(std::memory_order_relaxed); }

  // Sends one encoded response of any other RPC.
  void Send(std::string response) { Send(std::move(response), {}); }

  // Whether so many responses wait that the server should stop reading this RPC's requests for now.
  [[nodiscard]] bool IsCongested();

  // The writer has finished its last write.
  void OnWritten(bool succeeded);

  // Drops what waits, and all that is sent later. Returns false while a write still uses the writer.
  bool Close();

 private:
  // Either one response in `bytes`, or a blob, which is written as one response for each chunk.
  struct Entry {
    enum Kind : uint8_t { kBatch, kResponse, kAttachBlob, kSubscribeBlob };
    Kind kind;
    std::string bytes;
    Blob blob;
    size_t blob_bytes_sent = 0;
  };

  [[nodiscard]] bool IsOpen() const { return writer_ != nullptr && !status_; }
  std::string& OpenBatch();
  void AddBlobs(Entry::Kind kind, const std::vector<Blob>& blobs);
  // Starts the next write, unless one is under way. It may release the lock.
  void WriteNext(std::unique_lock<std::mutex>& lock);
  void SetWriting(bool writing);
  void Discard();

  std::mutex mutex_;
  // Null once nothing more can be written.
  Writer* writer_;
  std::deque<Entry> entries_;
  // Set by `Finish`, and written after the last entry.
  std::optional<Status> status_;
  bool writing_ = false;
  std::atomic<size_t> backlog_ = 0;
};

}  // namespace outrigger
