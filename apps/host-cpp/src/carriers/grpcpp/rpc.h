#pragma once

#include <grpcpp/generic/async_generic_service.h>

#include <functional>
#include <memory>

#include "carriers/rpc/send-queue.h"
#include "carriers/rpc/rpc-handler.h"

namespace outrigger {

// One RPC of any kind, as bytes. It owns itself, and ends when gRPC has finished all its operations.
class Rpc final : private SendQueue::Wire {
 public:
  // Where RPCs come from, and who serves them.
  struct Source {
    grpc::AsyncGenericService& service;
    grpc::ServerCompletionQueue& queue;
    // Throws `Status` to refuse the RPC.
    std::function<std::unique_ptr<RpcHandler>(const grpc::GenericServerContext&, const std::shared_ptr<SendQueue>&)> route;
  };

  // Waits for the next RPC, and from then on for each that follows.
  static void Accept(const Source& source);
  // Takes what the completion queue gave.
  static void Proceed(void* tag, bool succeeded);

 private:
  struct Step {
    Rpc* rpc;
    void (Rpc::*run)(bool succeeded);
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
  const std::shared_ptr<SendQueue> outbox_;
  std::unique_ptr<RpcHandler> responder_;
  Step accepted_step_{this, &Rpc::OnAccepted}, read_step_{this, &Rpc::OnRead};
  Step written_step_{this, &Rpc::OnWritten}, done_step_{this, &Rpc::OnDone};
  bool accepted_ = false, reading_ = false, half_closed_ = false, done_ = false;
};

}  // namespace outrigger
