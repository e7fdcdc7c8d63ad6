#include "carriers/rpc/host-service.h"

#include "session/message-router.h"

namespace outrigger {

namespace {

class Describer final : public SingleRequestHandler<v1::DescribeRequest> {
 public:
  Describer(const Library& library, const v1::Limits& limits, SendQueue& outbox)
      : library_(library), limits_(limits), outbox_(outbox) {}

 private:
  void Respond(const v1::DescribeRequest& /*request*/) override {
    v1::DescribeResponse response;
    response.set_protocol_version(kProtocolVersion);
    *response.mutable_contract() = library_.contract();
    response.set_host("native");
    *response.mutable_limits() = limits_;
    outbox_.Send(response.SerializeAsString());
    outbox_.Finish({});
  }

  const Library& library_;
  const v1::Limits& limits_;
  SendQueue& outbox_;
};

class Subscriber final : public SingleRequestHandler<v1::SubscribeRequest> {
 public:
  Subscriber(SessionTable& sessions, std::shared_ptr<SendQueue> outbox) : sessions_(sessions), outbox_(std::move(outbox)) {}

  // NOLINTNEXTLINE(bugprone-exception-escape): `Post` only throws before there is a library thread.
  ~Subscriber() override {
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
    subscription_ = session_->subscriptions.Claim(id_, outbox_);
  }

  SessionTable& sessions_;
  const std::shared_ptr<SendQueue> outbox_;
  std::shared_ptr<Session> session_;
  std::shared_ptr<Subscription> subscription_;
  uint32_t id_ = 0;
};

}  // namespace

std::unique_ptr<RpcHandler> RespondAsHost(const std::string& method, Library& library, SessionTable& sessions,
                                         const std::shared_ptr<SendQueue>& outbox) {
  if (method == "/outrigger.v1.Host/Attach") return std::make_unique<MessageRouter>(library, sessions, outbox);
  if (method == "/outrigger.v1.Host/Subscribe") return std::make_unique<Subscriber>(sessions, outbox);
  if (method == "/outrigger.v1.Host/Describe") return std::make_unique<Describer>(library, sessions.limits, *outbox);
  return nullptr;
}

}  // namespace outrigger
