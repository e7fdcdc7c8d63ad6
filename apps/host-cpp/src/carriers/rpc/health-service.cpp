#include "carriers/rpc/health-service.h"

#include "grpc/health/v1/health.pb.h"

namespace outrigger {

namespace {

using grpc::health::v1::HealthCheckRequest;
using grpc::health::v1::HealthCheckResponse;

void SendHealth(SendQueue& outbox, HealthCheckResponse::ServingStatus status) {
  HealthCheckResponse response;
  response.set_status(status);
  outbox.Send(response.SerializeAsString());
}

void SendHealth(SendQueue& outbox, bool serving) {
  SendHealth(outbox, serving ? HealthCheckResponse::SERVING : HealthCheckResponse::NOT_SERVING);
}

}  // namespace

class Health::Checker final : public SingleRequestHandler<HealthCheckRequest> {
 public:
  Checker(Health& health, SendQueue& outbox, bool watches) : health_(health), outbox_(outbox), watches_(watches) {}
  ~Checker() override { health_.watchers_.erase(&outbox_); }

 private:
  void Respond(const HealthCheckRequest& request) override {
    if (!request.service().empty() && request.service() != "outrigger.v1.Host") {
      if (watches_) return SendHealth(outbox_, HealthCheckResponse::SERVICE_UNKNOWN);
      throw Status{Status::kNotFound, "The host has no such service."};
    }
    const bool serving = health_.IsServing();
    SendHealth(outbox_, serving);
    if (!watches_) return outbox_.Finish({});
    health_.watchers_[&outbox_] = serving;
  }

  Health& health_;
  SendQueue& outbox_;
  const bool watches_;
};

std::unique_ptr<RpcHandler> Health::Respond(const std::string& method, SendQueue& outbox) {
  const bool watches = method == "/grpc.health.v1.Health/Watch";
  return watches || method == "/grpc.health.v1.Health/Check" ? std::make_unique<Checker>(*this, outbox, watches)
                                                             : nullptr;
}

void Health::Refresh() {
  const bool serving = IsServing();
  for (auto& [outbox, told] : watchers_) {
    if (std::exchange(told, serving) != serving) SendHealth(*outbox, serving);
  }
}

}  // namespace outrigger
