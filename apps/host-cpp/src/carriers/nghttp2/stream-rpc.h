#pragma once

#include <atomic>
#include <memory>

#include "carriers/nghttp2/grpc-framing.h"
#include "carriers/nghttp2/transport.h"
#include "carriers/rpc/rpc-router.h"

namespace outrigger {

// One RPC of any kind, on an HTTP/2 stream. It passes requests to its handler, and writes what its send
// queue gives it. It belongs to the server thread, but for the two methods that the send queue calls.
class StreamRpc final : private SendQueue::Writer {
 public:
  // What the connection should do with an RPC after an event.
  enum class State : uint8_t {
    // Nothing, until its next event.
    kIdle,
    // Call `Advance` again soon. It waits for something that another thread may do without an event.
    kWaiting,
    // Destroy it. In any other state, a thread may still be writing through it.
    kOver,
  };

  StreamRpc(std::shared_ptr<Transport> transport, int32_t stream, size_t most_request_bytes);

  // Finds the RPC's handler, or refuses the RPC.
  void Open(RpcRouter& router, const RpcRouter::Headers& headers);
  // Takes note of one of the stream's later events. Call `Advance` after it.
  void Handle(const StreamEvent& event);
  // Gives the handler the requests that have arrived, unless the client is not reading its responses.
  State Advance();

 private:
  // Runs a step that involves the handler, and ends the RPC if that throws.
  template <typename Step>
  void Attempt(const Step& step);
  void Refuse(Status status);
  void DeliverRequests();

  void Write(std::string head, Blob tail) override;
  void Finish(const Status& status) override;

  const std::shared_ptr<Transport> transport_;
  const int32_t stream_;
  const std::shared_ptr<SendQueue> responses_;
  // Null after the RPC is refused or closed.
  std::unique_ptr<RpcHandler> handler_;
  MessageReader requests_;
  // The bytes that have arrived since the client's window was last reopened.
  size_t unconsumed_ = 0;
  // Set from when the client half-closes until the handler has been told.
  bool half_close_is_due_ = false;
  bool congested_ = false;
  bool closed_ = false;
  // Set by each request, and cleared by the next write.
  std::atomic<bool> owes_answer_ = false;
};

}  // namespace outrigger
