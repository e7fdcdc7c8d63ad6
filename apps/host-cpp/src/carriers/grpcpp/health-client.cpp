#include <grpcpp/create_channel.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include "carriers/grpcpp/address-syntax.h"
#include "carriers/grpcpp/tls.h"
#include "carriers/rpc/server.h"
#include "grpc/health/v1/health.pb.h"

namespace outrigger {

bool Server::IsServing(const Settings& settings) {
  using grpc::health::v1::HealthCheckRequest;
  using grpc::health::v1::HealthCheckResponse;
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetString(GRPC_ARG_DEFAULT_AUTHORITY, "localhost");
  const std::string target = TargetToDial(ListenAddress(settings.listen));
  const auto credentials = ProbeCredentialsFor(settings);
  const auto channel = grpc::CreateCustomChannel(target, credentials, arguments);

  grpc::TemplatedGenericStub<HealthCheckRequest, HealthCheckResponse> stub(channel);
  grpc::CompletionQueue queue;
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(5));
  HealthCheckResponse response;
  grpc::Status status;
  const auto call = stub.PrepareUnaryCall(&context, "/grpc.health.v1.Health/Check", {}, &queue);
  call->StartCall();
  call->Finish(&response, &status, &status);
  void* tag = nullptr;
  bool succeeded = false;
  queue.Next(&tag, &succeeded);
  if (!status.ok()) throw std::runtime_error(status.error_message());
  return response.status() == HealthCheckResponse::SERVING;
}

}  // namespace outrigger
