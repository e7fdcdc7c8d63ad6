#include "carriers/grpcpp/server.h"

#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "carriers/rpc/token.h"
#include "carriers/rpc/health-service.h"
#include "carriers/rpc/host-service.h"
#include "carriers/grpcpp/reflection-service.h"
#include "carriers/grpcpp/rpc.h"
#include "carriers/grpcpp/tls.h"

namespace outrigger {

namespace {

constexpr auto kHealthInterval = std::chrono::milliseconds(100);

void Tune(grpc::ServerBuilder& builder, bool tcp) {
  // The host refuses a value that is too large by itself, and says which limit it passed.
  builder.SetMaxReceiveMessageSize(INT32_MAX);
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.AddChannelArgument(GRPC_ARG_ENABLE_CHANNELZ, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 0);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_STREAM_LOOKAHEAD_BYTES, 4 << 20);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_FRAME_SIZE, 1 << 20);
  // A local peer's death closes its socket. Pings would only drop one that is paused in a debugger.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, tcp ? 30000 : INT32_MAX);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 30000);
}

std::string_view AuthorizationOf(const grpc::GenericServerContext& context) {
  const auto found = context.client_metadata().find("authorization");
  return found == context.client_metadata().end() ? "" : std::string_view(found->second.data(), found->second.size());
}

}  // namespace

struct Server::Grpc {
  grpc::AsyncGenericService service;
  std::unique_ptr<grpc::ServerCompletionQueue> queue;
  std::unique_ptr<grpc::Server> server;
};

Server::Server(const Settings& settings, const ListenAddress& address)
    : token_(settings.token), grpc_(std::make_unique<Grpc>()) {
  gpr_set_log_function([](gpr_log_func_args* entry) { Log::Debug(entry->message); });
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel, const char*, int, const std::string& message) { Log::Debug(message); });
  address.RequireVacant();
  grpc::ServerBuilder builder;
  Tune(builder, address.is_tcp());
  int port = 0;
  builder.AddListeningPort(address.ToListen(), ServerCredentialsFor(settings), &port);
  builder.RegisterAsyncGenericService(&grpc_->service);
  grpc_->queue = builder.AddCompletionQueue();
  grpc_->server = builder.BuildAndStart();
  if (!grpc_->server) {
    throw std::runtime_error(Concat("cannot listen on ", address.text(),
                                    ": it is in use, is not this machine's, or needs a permission that the host lacks. "
                                    "--log-level debug says which"));
  }
  address_ = address.WithPort(port);
}

Server::~Server() = default;

void Server::Run(Library& library, SessionTable& sessions) {
  Health health(sessions);
  const auto route = [&](const grpc::GenericServerContext& context, const std::shared_ptr<SendQueue>& outbox) {
    if (auto responder = health.Respond(context.method(), *outbox)) return responder;
    if (!IsAuthorized(token_, AuthorizationOf(context))) {
      Log::Warn(Concat("Refused ", context.peer(), ": its token is missing or wrong."));
      throw Status{Status::kUnauthenticated, "The token is missing or wrong."};
    }
    if (auto responder = RespondAsHost(context.method(), library, sessions, outbox)) return responder;
    if (auto responder = RespondAsReflection(context.method(), *outbox)) return responder;
    throw Status{Status::kUnimplemented, "The host has no such RPC."};
  };
  const Rpc::Source source{grpc_->service, *grpc_->queue, route};
  Rpc::Accept(source);
  while (true) {
    using Time = std::chrono::system_clock::time_point;
    const Time deadline = health.is_watched() ? Time::clock::now() + kHealthInterval : Time::max();
    void* tag = nullptr;
    bool succeeded = false;
    if (grpc_->queue->AsyncNext(&tag, &succeeded, deadline) == grpc::CompletionQueue::GOT_EVENT)
      Rpc::Proceed(tag, succeeded);
    if (health.is_watched()) health.Refresh();
  }
}

}  // namespace outrigger
