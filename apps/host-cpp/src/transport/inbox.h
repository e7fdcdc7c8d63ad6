#pragma once

#include <memory>
#include <vector>

#include "session/sessions.h"
#include "transport/blobs.h"
#include "transport/responder.h"

namespace outrigger {

// Serves `Attach`: it opens a session, and hands each of the client's messages to the part that it is for.
class Inbox final : public Responder {
 public:
  Inbox(Library& library, Sessions& sessions, std::shared_ptr<Outbox> outbox);
  // NOLINTNEXTLINE(bugprone-exception-escape): `Post` only throws before there is a library thread.
  ~Inbox() override;

  void OnRequest(std::string_view bytes) override;
  void OnHalfClose() override;

 private:
  void Greet(const v1::ClientMessage& message);
  void Receive(const v1::ClientMessage& message, Cargo cargo);
  void Enqueue(const v1::Call& call, Cargo cargo);
  void EnqueueReleases();

  Library& library_;
  Sessions& sessions_;
  const std::shared_ptr<Outbox> outbox_;
  std::shared_ptr<Session> session_;
  Blobs blobs_;
  // These gather over a batch, so that the library thread is woken once.
  std::vector<Job> jobs_;
  std::vector<std::pair<uint64_t, uint32_t>> releases_;
};

}  // namespace outrigger
