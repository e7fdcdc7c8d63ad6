#pragma once

#include <grpcpp/generic/async_generic_service.h>

#include <memory>

#include "carriers/rpc/rpc-router.h"

namespace outrigger {

// One RPC of any kind, on grpc++'s asynchronous API. It passes requests to its handler, and writes what
// its send queue gives it. It deletes itself once grpc++ has completed all of its operations.
class Rpc final : private SendQueue::Writer {
 public:
  // Where RPCs come from, and who chooses their handlers.
  struct Source {
    grpc::AsyncGenericService& service;
    grpc::ServerCompletionQueue& queue;
    RpcRouter& router;
  };

  // Asks grpc++ for the next RPC. Each RPC that arrives asks for the one after it.
  static void Accept(const Source& source);

  // Handles one event from the completion queue.
  static void OnCompletion(void* tag, bool succeeded);

 private:
  // What the completion queue gives back for an operation: whose it is, and what to do next.
  struct Tag {
    Rpc* rpc;
    void (Rpc::*handle)(bool succeeded);
  };

  explicit Rpc(const Source& source);

  void OnAccepted(bool succeeded);
  void OnRead(bool succeeded);
  void OnWritten(bool succeeded);
  void OnDone(bool succeeded);
  void ReadIfWanted();
  void Refuse(Status status);

  void Write(std::string head, Blob tail) override;
  void Finish(const Status& status) override;

  const Source& source_;
  grpc::GenericServerContext context_;
  grpc::GenericServerAsyncReaderWriter stream_{&context_};
  grpc::ByteBuffer request_;
  const std::shared_ptr<SendQueue> responses_;
  // Null until the RPC is accepted, and after it is refused or done.
  std::unique_ptr<RpcHandler> handler_;

  Tag accepted_tag_{this, &Rpc::OnAccepted};
  Tag read_tag_{this, &Rpc::OnRead};
  Tag written_tag_{this, &Rpc::OnWritten};
  Tag done_tag_{this, &Rpc::OnDone};

  bool accepted_ = false;
  bool reading_ = false;
  bool half_closed_ = false;
  bool done_ = false;
};

}  // namespace outrigger
