#include "carriers/nghttp2/connection.h"

#include <utility>

#include "protocol/wire-format.h"

namespace outrigger {

namespace {

// What a caller with no token may use. It is ample for health checks.
constexpr size_t kMostUntrustedRpcs = 16;
constexpr size_t kMostUntrustedRequestBytes = 1024;

}  // namespace

Connection::Connection(RpcRouter& router, Transport::Link link, std::string peer)
    : router_(router), transport_(std::make_shared<Transport>(std::move(link))), peer_(std::move(peer)) {
  // This sends the server's settings, which some clients wait for.
  transport_->OnWritable();
}

void Connection::Receive(std::string_view bytes) {
  transport_->Receive(bytes);
  Advance();
}

void Connection::Advance() {
  for (const StreamEvent& event : transport_->TakeEvents()) {
    if (event.kind == StreamEvent::kOpened) {
      Open(event);
    } else if (const auto found = rpcs_.find(event.stream); found != rpcs_.end()) {
      found->second->Handle(event);
      AdvanceRpc(event.stream);
    }
  }
  for (const int32_t stream : std::exchange(waiting_, {})) AdvanceRpc(stream);
}

void Connection::Open(const StreamEvent& event) {
  const bool has_token = router_.Admits(event.authorization);
  if (has_token && !std::exchange(trusted_, true)) transport_->Trust();
  if (!trusted_ && rpcs_.size() >= kMostUntrustedRpcs) return transport_->Refuse(event.stream);

  const size_t most_bytes = has_token ? kMostRequestBytes : kMostUntrustedRequestBytes;
  try {
    rpcs_.emplace(event.stream, std::make_unique<StreamRpc>(transport_, event.stream, most_bytes));
  } catch (const std::bad_alloc&) {
    return transport_->Refuse(event.stream);
  }
  rpcs_.at(event.stream)->Open(router_, {event.method, event.authorization, [this] { return peer_; }});
}

void Connection::AdvanceRpc(int32_t stream) {
  const auto found = rpcs_.find(stream);
  if (found == rpcs_.end()) return;
  const StreamRpc::State state = found->second->Advance();
  if (state == StreamRpc::State::kWaiting) waiting_.insert(stream);
  if (state == StreamRpc::State::kOver) rpcs_.erase(found);
}

}  // namespace outrigger
