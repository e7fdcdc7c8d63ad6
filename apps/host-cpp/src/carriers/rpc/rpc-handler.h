#pragma once

#include <string_view>

#include "protocol/status.h"
#include "protocol/wire-format.h"

namespace outrigger {

// Serves one RPC, on the server thread. It sends its responses through the RPC's `SendQueue`, and any
// of its methods may throw `Status` to end the RPC.
class RpcHandler {
 public:
  RpcHandler() = default;
  RpcHandler(const RpcHandler&) = delete;
  RpcHandler& operator=(const RpcHandler&) = delete;
  // The handler is destroyed when the RPC is over, for whatever reason.
  virtual ~RpcHandler() = default;

  // One request has arrived. The bytes are valid only during this call.
  virtual void OnRequest(std::string_view bytes) = 0;
  // The client has said that it will send no more requests.
  virtual void OnHalfClose() = 0;
  // A response has been written, so there is room for more.
  virtual void OnWritten() {}
};

// The base of handlers whose RPC takes exactly one request.
template <typename Request>
class SingleRequestHandler : public RpcHandler {
 public:
  void OnRequest(std::string_view bytes) final {
    if (received_) throw Status{Status::kInvalidArgument, "This RPC takes one request."};
    received_ = true;
    Request request;
    ParseRequest(bytes, request);
    Respond(request);
  }

  void OnHalfClose() final {
    if (!received_) throw Status{Status::kInvalidArgument, "This RPC needs a request."};
  }

 private:
  virtual void Respond(const Request& request) = 0;

  bool received_ = false;
};

}  // namespace outrigger
