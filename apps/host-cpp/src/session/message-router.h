#pragma once

#include <memory>
#include <vector>

#include "protocol/blob-assembler.h"
#include "protocol/carrier.h"
#include "session/session-table.h"

namespace outrigger {

// Takes one client's messages from its carrier. The first opens a session, and each of the others goes
// to the part of the session that it is for. Only one thread at a time may use a router. It never
// runs library code, so it never blocks.
class MessageRouter {
 public:
  using Batch = std::shared_ptr<const LocalMessage<v1::AttachRequest>>;

  MessageRouter(Library& library, SessionTable& sessions, std::shared_ptr<Carrier> carrier);
  MessageRouter(const MessageRouter&) = delete;
  MessageRouter& operator=(const MessageRouter&) = delete;
  // Ends the session, if it has not ended yet.
  // NOLINTNEXTLINE(bugprone-exception-escape): `Post` only throws before there is a library thread.
  ~MessageRouter();

  // Makes the welcome say that the client may share memory.
  void OfferSharedMemory() { shares_memory_ = true; }
  // Says where the session's further messages arrive. Call it after the hello, and before any other message.
  void SetInbox(std::shared_ptr<Inbox> inbox) { sessions_.SetInbox(*session_, std::move(inbox)); }

  // The remaining methods throw `Status` if the client breaks the protocol, and the carrier must then
  // finish with it.

  static Batch Parse(std::string_view bytes);
  void Route(const Batch& batch);
  // These two take a blob that does not come in chunks, after the hello. See `BlobAssembler`.
  void StartBlob(uint64_t size) { blobs_.StartBlob(size, session_->calls.queued_bytes()); }
  void AppendToBlob(std::string_view bytes) { blobs_.Append(bytes); }
  // The client has said that it will send no more.
  void EndSession();

 private:
  void OpenSession(const v1::ClientMessage& message);
  void Dispatch(v1::ClientMessage& message, Attachments attachments);
  void EnqueueCall(v1::Call& call, Attachments attachments);
  void CancelCall(uint32_t id);
  void EnqueueReleases();

  Library& library_;
  SessionTable& sessions_;
  const std::shared_ptr<Carrier> carrier_;
  bool shares_memory_ = false;
  // Null until the client's hello.
  std::shared_ptr<Session> session_;
  BlobAssembler blobs_;
  // These two gather over a batch, so that the library thread is woken only once for it.
  std::vector<Job> jobs_;
  // Each is a handle's id, and the count by which to release it.
  std::vector<std::pair<uint64_t, uint32_t>> releases_;
};

}  // namespace outrigger
