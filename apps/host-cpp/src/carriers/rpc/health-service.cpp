#include "carriers/rpc/health-service.h"

#include "grpc/health/v1/health.pb.h"

namespace outrigger {

namespace {

using grpc::health::v1::HealthCheckRequest;
using grpc::health::v1::HealthCheckResponse;

void SendHealth(SendQueue& responses, HealthCheckResponse::ServingStatus status) {
  HealthCheckResponse response;
  response.set_status(status);
  responses.Send(response.SerializeAsString());
}

void SendHealth(SendQueue& responses, bool serving) {
  SendHealth(responses, serving ? HealthCheckResponse::SERVING : HealthCheckResponse::NOT_SERVING);
}

}  // namespace

// Serves `Check`, which answers once, and `Watch`, which stays open and reports each change.
class HealthService::Handler final : public SingleRequestHandler<HealthCheckRequest> {
 public:
  Handler(HealthService& service, SendQueue& responses, bool watches)
      : service_(service), responses_(responses), watches_(watches) {}
  ~Handler() override { service_.watchers_.erase(&responses_); }

 private:
  void Respond(const HealthCheckRequest& request) override {
    if (!request.service().empty() && request.service() != "outrigger.v1.Host") {
      if (watches_) return SendHealth(responses_, HealthCheckResponse::SERVICE_UNKNOWN);
      throw Status{Status::kNotFound, "The host has no such service."};
    }
    const bool serving = service_.IsServing();
    SendHealth(responses_, serving);
    if (watches_) {
      service_.watchers_[&responses_] = serving;
    } else {
      responses_.Finish({});
    }
  }

  HealthService& service_;
  SendQueue& responses_;
  const bool watches_;
};

std::unique_ptr<RpcHandler> HealthService::HandlerFor(const std::string& method, SendQueue& responses) {
  if (method == "/grpc.health.v1.Health/Check") return std::make_unique<Handler>(*this, responses, false);
  if (method == "/grpc.health.v1.Health/Watch") return std::make_unique<Handler>(*this, responses, true);
  return nullptr;
}

void HealthService::Refresh() {
  const bool serving = IsServing();
  for (auto& [responses, last_told] : watchers_) {
    if (std::exchange(last_told, serving) != serving) SendHealth(*responses, serving);
  }
}

}  // namespace outrigger
