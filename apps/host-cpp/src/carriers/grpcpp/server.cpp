#include "carriers/rpc/server.h"

#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "carriers/grpcpp/address-syntax.h"
#include "carriers/grpcpp/rpc.h"
#include "carriers/grpcpp/tls.h"

namespace outrigger {

namespace {

// gRPC and protobuf would otherwise print to standard error in formats of their own.
void SendLibraryLogsToOurs() {
  gpr_set_log_function([](gpr_log_func_args* entry) { Log::Debug(entry->message); });
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel, const char*, int, const std::string& message) { Log::Debug(message); });
}

void Tune(grpc::ServerBuilder& builder, bool tcp) {
  // The host refuses a value that is too large by itself, and says which limit it passed.
  builder.SetMaxReceiveMessageSize(INT32_MAX);
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_CHANNELZ, 0);

  // A client may ping as often as it likes.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 0);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);

  // A wide window and large frames keep large values moving.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_STREAM_LOOKAHEAD_BYTES, 4 << 20);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_FRAME_SIZE, 1 << 20);

  // A Unix socket closes when its peer dies. Pings would only drop a client that a debugger has paused.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, tcp ? 30000 : INT32_MAX);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 30000);
}

// The server on grpc++. It uses the generic service, which hands over every RPC as bytes.
class GrpcppServer final : public Server {
 public:
  GrpcppServer(const Settings& settings, const ListenAddress& address) {
    SendLibraryLogsToOurs();
    address.RequireVacant();
    grpc::ServerBuilder builder;
    Tune(builder, address.is_tcp());
    builder.AddListeningPort(TargetToListenOn(address), ServerCredentialsFor(settings), &port_);
    builder.RegisterAsyncGenericService(&service_);
    queue_ = builder.AddCompletionQueue();
    server_ = builder.BuildAndStart();
    if (!server_) {
      address.Refuse(
          "it is in use, is not this machine's, or needs a permission that the host lacks. "
          "--log-level debug says which");
    }
  }

  [[nodiscard]] int port() const override { return port_; }

  void Run(RpcRouter& router) override {
    using Time = std::chrono::system_clock::time_point;
    HealthService& health = router.health();
    const Rpc::Source source{service_, *queue_, router};
    Rpc::Accept(source);
    while (true) {
      const Time deadline = health.is_watched() ? Time::clock::now() + HealthService::kRefreshInterval : Time::max();
      void* tag = nullptr;
      bool succeeded = false;
      const auto outcome = queue_->AsyncNext(&tag, &succeeded, deadline);
      if (outcome == grpc::CompletionQueue::GOT_EVENT) Rpc::OnCompletion(tag, succeeded);
      if (health.is_watched()) health.Refresh();
    }
  }

 private:
  grpc::AsyncGenericService service_;
  std::unique_ptr<grpc::ServerCompletionQueue> queue_;
  std::unique_ptr<grpc::Server> server_;
  int port_ = 0;
};

}  // namespace

std::unique_ptr<Server> Server::Listen(const Settings& settings, const ListenAddress& address) {
  return std::make_unique<GrpcppServer>(settings, address);
}

}  // namespace outrigger
