#include "carriers/rpc/host-service.h"

#include "carriers/shared-memory/attach-stream.h"

namespace outrigger {

namespace {

// Serves `Describe`, which gives the contract to a client that has no binding.
class DescribeHandler final : public SingleRequestHandler<v1::DescribeRequest> {
 public:
  DescribeHandler(const Library& library, const v1::Limits& limits, SendQueue& responses)
      : library_(library), limits_(limits), responses_(responses) {}

 private:
  void Respond(const v1::DescribeRequest& /*request*/) override {
    v1::DescribeResponse response;
    response.set_protocol_version(kProtocolVersion);
    *response.mutable_contract() = library_.contract();
    response.set_host("native");
    *response.mutable_limits() = limits_;
    responses_.Send(response.SerializeAsString());
    responses_.Finish({});
  }

  const Library& library_;
  const v1::Limits& limits_;
  SendQueue& responses_;
};

// Serves `Attach`. The RPC starts one session, which ends when the RPC does.
class AttachHandler final : public RpcHandler {
 public:
  AttachHandler(Library& library, SessionTable& sessions, std::shared_ptr<Carrier> responses,
                const std::filesystem::path& memory_folder)
      : stream_(library, sessions, std::move(responses), memory_folder) {}

  void OnRequest(std::string_view bytes) override { stream_.OnRequest(bytes); }
  void OnHalfClose() override { stream_.OnHalfClose(); }

 private:
  AttachStream stream_;
};

// Serves `Subscribe`. The RPC carries the items of one subscription, which ends when the RPC does.
class SubscribeHandler final : public SingleRequestHandler<v1::SubscribeRequest> {
 public:
  SubscribeHandler(SessionTable& sessions, std::shared_ptr<SubscriptionStream> stream)
      : sessions_(sessions), stream_(std::move(stream)) {}

  // NOLINTNEXTLINE(bugprone-exception-escape): `Post` only throws before there is a library thread.
  ~SubscribeHandler() override {
    if (!subscription_) return;
    subscription_->Seal(true);
    session_->subscriptions.Remove(id_);
    sessions_.scheduler.library.Post([session = session_, key = Listener::KeyOfSink(id_)] { session->Unlisten(key); });
  }

  void OnWritten() override {
    if (subscription_) subscription_->Resume();
  }

 private:
  void Respond(const v1::SubscribeRequest& request) override {
    session_ = sessions_.Find(request.session());
    if (!session_) throw Status{Status::kNotFound, "The host has no such session."};
    id_ = request.subscription();
    subscription_ = session_->subscriptions.AttachStream(id_, stream_);
  }

  SessionTable& sessions_;
  const std::shared_ptr<SubscriptionStream> stream_;
  std::shared_ptr<Session> session_;
  std::shared_ptr<Subscription> subscription_;
  uint32_t id_ = 0;
};

}  // namespace

std::unique_ptr<RpcHandler> HostServiceHandlerFor(const std::string& method, Library& library, SessionTable& sessions,
                                                  const std::filesystem::path& memory_folder,
                                                  const std::shared_ptr<SendQueue>& responses) {
  if (method == "/outrigger.v1.Host/Attach") {
    return std::make_unique<AttachHandler>(library, sessions, responses, memory_folder);
  }
  if (method == "/outrigger.v1.Host/Subscribe") return std::make_unique<SubscribeHandler>(sessions, responses);
  if (method == "/outrigger.v1.Host/Describe") {
    return std::make_unique<DescribeHandler>(library, sessions.limits, *responses);
  }
  return nullptr;
}

}  // namespace outrigger
