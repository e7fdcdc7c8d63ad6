#include "carriers/nghttp2/stream-rpc.h"

#include <utility>

#include "diagnostics/log.h"
#include "values/concat.h"

namespace outrigger {

StreamRpc::StreamRpc(std::shared_ptr<Transport> transport, int32_t stream, size_t most_request_bytes)
    : transport_(std::move(transport)),
      stream_(stream),
      responses_(std::make_shared<SendQueue>(static_cast<Writer&>(*this))),
      requests_(most_request_bytes) {}

template <typename Step>
void StreamRpc::Attempt(const Step& step) {
  constexpr const char* kNoMemory = "The host has no memory for a message of this size.";
  try {
    step();
  } catch (const Status& status) {
    Refuse(status);
  } catch (const std::bad_alloc&) {
    Refuse({Status::kResourceExhausted, kNoMemory});
  } catch (const std::length_error&) {
    Refuse({Status::kResourceExhausted, kNoMemory});
  } catch (const std::exception& error) {
    Log::Error(Concat("An RPC failed: ", error.what()));
    Refuse({Status::kInternal, error.what()});
  }
}

void StreamRpc::Refuse(Status status) {
  requests_.Clear();
  responses_->Finish(std::move(status));
  handler_.reset();
}

void StreamRpc::Open(RpcRouter& router, const RpcRouter::Headers& headers) {
  Attempt([&] { handler_ = router.Route(headers, responses_); });
}

void StreamRpc::Handle(const StreamEvent& event) {
  Attempt([&] {
    switch (event.kind) {
      case StreamEvent::kOpened: break;
      case StreamEvent::kData:
        unconsumed_ += event.data.size();
        if (handler_) requests_.Append(event.data);
        break;
      case StreamEvent::kHalfClosed: half_close_is_due_ = true; break;
      case StreamEvent::kWritten:
        responses_->OnWritten(true);
        if (handler_) handler_->OnWritten();
        break;
      case StreamEvent::kWriteFailed: responses_->OnWritten(false); break;
      case StreamEvent::kClosed:
        closed_ = true;
        handler_.reset();
        break;
    }
  });
}

StreamRpc::State StreamRpc::Advance() {
  if (closed_) return responses_->Close() ? State::kOver : State::kWaiting;
  Attempt([this] { DeliverRequests(); });
  // While its window stays shut, a client that does not read can send only a little more.
  if (handler_ && congested_) return State::kWaiting;
  if (unconsumed_ != 0) transport_->Consume(stream_, std::exchange(unconsumed_, 0));
  return State::kIdle;
}

void StreamRpc::DeliverRequests() {
  if (!handler_) return;
  while (!(congested_ = responses_->IsCongested())) {
    const std::optional<std::string_view> request = requests_.Next();
    if (!request) break;
    owes_answer_ = true;
    handler_->OnRequest(*request);
  }
  if (congested_ || !std::exchange(half_close_is_due_, false)) return;
  if (!requests_.empty()) throw Status{Status::kInvalidArgument, "The stream ended in the middle of a message."};
  handler_->OnHalfClose();
}

// The first response after a request is finished on the writing thread, so a call that is awaited alone
// never wakes the server thread for its result. Later ones are finished by the server thread, and the
// results that come in the meantime gather into one batch.
void StreamRpc::Write(std::string head, Blob tail) {
  // The server thread may destroy this RPC as soon as the write is over, so no member is used after that.
  const auto transport = transport_;
  const auto responses = responses_;
  if (transport->Write(stream_, std::move(head), std::move(tail), owes_answer_.exchange(false))) {
    responses->OnWritten(true);
  }
}

// The send queue holds its lock during this call, so the RPC cannot be destroyed under it.
void StreamRpc::Finish(const Status& status) { transport_->Finish(stream_, status); }

}  // namespace outrigger
