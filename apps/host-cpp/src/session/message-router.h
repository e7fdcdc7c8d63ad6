#pragma once

#include <memory>
#include <vector>

#include "session/session-table.h"
#include "protocol/blob-assembler.h"
#include "carriers/rpc/rpc-handler.h"

namespace outrigger {

// Serves `Attach`: it opens a session, and hands each of the client's messages to the part that it is for.
class MessageRouter final : public RpcHandler {
 public:
  MessageRouter(Library& library, SessionTable& sessions, std::shared_ptr<Carrier> carrier);
  // NOLINTNEXTLINE(bugprone-exception-escape): `Post` only throws before there is a library thread.
  ~MessageRouter() override;

  void OnRequest(std::string_view bytes) override;
  void OnHalfClose() override;

 private:
  void Greet(const v1::ClientMessage& message);
  void Receive(const v1::ClientMessage& message, Attachments attachments);
  void Enqueue(const v1::Call& call, Attachments attachments);
  void EnqueueReleases();

  Library& library_;
  SessionTable& sessions_;
  const std::shared_ptr<Carrier> carrier_;
  std::shared_ptr<Session> session_;
  BlobAssembler blobs_;
  // These gather over a batch, so that the library thread is woken once.
  std::vector<Job> jobs_;
  std::vector<std::pair<uint64_t, uint32_t>> releases_;
};

}  // namespace outrigger
