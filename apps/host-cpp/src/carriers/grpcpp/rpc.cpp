#include "carriers/grpcpp/rpc.h"

#include <array>

#include "diagnostics/log.h"
#include "values/concat.h"

namespace outrigger {

namespace {

// A slice that refers to bytes in place. It keeps their owner until grpc++ is done with them.
template <typename Owner>
grpc::Slice SliceOf(std::string_view bytes, std::unique_ptr<Owner> owner) {
  return {Offset(bytes.data(), 0), bytes.size(), [](void* kept) { delete static_cast<Owner*>(kept); }, owner.release()};
}

// Copying a short string is cheaper than keeping it.
grpc::Slice SliceOf(std::string bytes) {
  if (bytes.size() < 4096) return {bytes};
  auto owner = std::make_unique<std::string>(std::move(bytes));
  const std::string_view view = *owner;
  return SliceOf(view, std::move(owner));
}

std::string_view AuthorizationOf(const grpc::GenericServerContext& context) {
  const auto found = context.client_metadata().find("authorization");
  if (found == context.client_metadata().end()) return {};
  return {found->second.data(), found->second.size()};
}

}  // namespace

Rpc::Rpc(const Source& source) : source_(source), responses_(std::make_shared<SendQueue>(static_cast<Writer&>(*this))) {
  context_.AsyncNotifyWhenDone(&done_tag_);
}

void Rpc::Accept(const Source& source) {
  auto* rpc = new Rpc(source);
  source.service.RequestCall(&rpc->context_, &rpc->stream_, &source.queue, &source.queue, &rpc->accepted_tag_);
}

void Rpc::OnCompletion(void* tag, bool succeeded) {
  const auto [rpc, handle] = *static_cast<Tag*>(tag);
  try {
    (rpc->*handle)(succeeded);
  } catch (const Status& status) {
    rpc->Refuse(status);
  } catch (const std::exception& error) {
    Log::Error(Concat("An RPC failed: ", error.what()));
    rpc->Refuse({Status::kInternal, error.what()});
  }
  if (!rpc->done_) return rpc->ReadIfWanted();
  rpc->handler_.reset();
  const bool writing = !rpc->responses_->Close();
  if (rpc->accepted_ && !rpc->reading_ && !writing) delete rpc;
}

void Rpc::OnAccepted(bool succeeded) {
  accepted_ = true;
  Accept(source_);
  if (succeeded) {
    const auto peer = [this] { return context_.peer(); };
    handler_ = source_.router.Route({context_.method(), AuthorizationOf(context_), peer}, responses_);
  } else {
    done_ = true;
  }
}

void Rpc::OnRead(bool succeeded) {
  reading_ = false;
  half_closed_ = !succeeded;
  if (!handler_) return;
  if (half_closed_) return handler_->OnHalfClose();
  grpc::Slice bytes;
  if (!request_.TrySingleSlice(&bytes).ok() && !request_.DumpToSingleSlice(&bytes).ok()) {
    throw Status{Status::kInvalidArgument, "A message cannot be read."};
  }
  request_.Clear();
  handler_->OnRequest(BytesAt(bytes.begin(), bytes.size()));
}

void Rpc::OnWritten(bool succeeded) {
  responses_->OnWritten(succeeded);
  if (handler_) handler_->OnWritten();
}

void Rpc::OnDone(bool /*succeeded*/) { done_ = true; }

void Rpc::ReadIfWanted() {
  if (reading_ || half_closed_ || !handler_ || responses_->IsCongested()) return;
  reading_ = true;
  stream_.Read(&request_, &read_tag_);
}

void Rpc::Refuse(Status status) {
  responses_->Finish(std::move(status));
  handler_.reset();
}

void Rpc::Write(std::string head, Blob tail) {
  std::array<grpc::Slice, 2> slices{SliceOf(std::move(head))};
  if (tail.owner) slices[1] = SliceOf(tail.bytes, std::make_unique<Hold>(tail.owner));
  stream_.Write(grpc::ByteBuffer(slices.data(), tail.owner ? 2 : 1), &written_tag_);
}

void Rpc::Finish(const Status& status) {
  stream_.Finish({static_cast<grpc::StatusCode>(status.code), status.details}, &written_tag_);
}

}  // namespace outrigger
