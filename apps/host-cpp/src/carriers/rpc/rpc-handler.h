#pragma once

#include <google/protobuf/message_lite.h>

#include <string_view>

#include "protocol/status.h"

namespace outrigger {

// Serves one RPC, on the transport thread. Its responses go through the RPC's `SendQueue`.
class RpcHandler {
 public:
  RpcHandler() = default;
  RpcHandler(const RpcHandler&) = delete;
  RpcHandler& operator=(const RpcHandler&) = delete;
  // The RPC is over, for whatever reason.
  virtual ~RpcHandler() = default;

  virtual void OnRequest(std::string_view bytes) = 0;
  // The client sends no more.
  virtual void OnHalfClose() = 0;
  // A response has gone, so there is room for more.
  virtual void OnWritten() {}

 protected:
  static void Parse(std::string_view bytes, google::protobuf::MessageLite& request) {
    if (bytes.size() > INT32_MAX || !request.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
      throw Status{Status::kInvalidArgument, "A message is malformed, or nested too deeply."};
    }
  }
};

// For an RPC that takes exactly one request.
template <typename Request>
class SingleRequestHandler : public RpcHandler {
 public:
  void OnRequest(std::string_view bytes) final {
    if (asked_) throw Status{Status::kInvalidArgument, "This RPC takes one request."};
    asked_ = true;
    Request request;
    Parse(bytes, request);
    Respond(request);
  }

  void OnHalfClose() final {
    if (!asked_) throw Status{Status::kInvalidArgument, "This RPC needs a request."};
  }

 private:
  virtual void Respond(const Request& request) = 0;

  bool asked_ = false;
};

}  // namespace outrigger
