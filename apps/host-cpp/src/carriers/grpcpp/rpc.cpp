#include "carriers/grpcpp/rpc.h"

#include <array>

#include "diagnostics/log.h"
#include "values/concat.h"

namespace outrigger {

namespace {

// A slice of bytes that `owner` keeps valid.
template <typename Owner>
grpc::Slice SliceOf(std::string_view bytes, std::unique_ptr<Owner> owner) {
  return {Offset(bytes.data(), 0), bytes.size(), [](void* kept) { delete static_cast<Owner*>(kept); }, owner.release()};
}

grpc::Slice SliceOf(std::string bytes) {
  if (bytes.size() < 4096) return {bytes};
  auto owner = std::make_unique<std::string>(std::move(bytes));
  const std::string_view view = *owner;
  return SliceOf(view, std::move(owner));
}

}  // namespace

Rpc::Rpc(const Source& source) : source_(source), outbox_(std::make_shared<SendQueue>(static_cast<Wire&>(*this))) {
  context_.AsyncNotifyWhenDone(&done_step_);
}

void Rpc::Accept(const Source& source) {
  auto* rpc = new Rpc(source);
  source.service.RequestCall(&rpc->context_, &rpc->stream_, &source.queue, &source.queue, &rpc->accepted_step_);
}

void Rpc::Proceed(void* tag, bool succeeded) {
  const auto [rpc, run] = *static_cast<Step*>(tag);
  try {
    (rpc->*run)(succeeded);
  } catch (const Status& status) {
    rpc->Refuse(status);
  } catch (const std::exception& error) {
    Log::Error(Concat("An RPC failed: ", error.what()));
    rpc->Refuse({Status::kInternal, error.what()});
  }
  if (!rpc->done_) return rpc->ReadIfWanted();
  rpc->responder_.reset();
  if (rpc->outbox_->Close() && rpc->accepted_ && !rpc->reading_) delete rpc;
}

void Rpc::OnAccepted(bool succeeded) {
  accepted_ = true;
  Accept(source_);
  if (succeeded) {
    responder_ = source_.route(context_, outbox_);
  } else {
    done_ = true;
  }
}

void Rpc::OnRead(bool succeeded) {
  reading_ = false;
  half_closed_ = !succeeded;
  if (!responder_) return;
  if (half_closed_) return responder_->OnHalfClose();
  grpc::Slice bytes;
  if (!request_.TrySingleSlice(&bytes).ok() && !request_.DumpToSingleSlice(&bytes).ok()) {
    throw Status{Status::kInvalidArgument, "A message cannot be read."};
  }
  request_.Clear();
  responder_->OnRequest(BytesAt(bytes.begin(), bytes.size()));
}

void Rpc::OnWritten(bool succeeded) {
  outbox_->OnWritten(succeeded);
  if (responder_) responder_->OnWritten();
}

void Rpc::OnDone(bool /*succeeded*/) { done_ = true; }

void Rpc::ReadIfWanted() {
  if (reading_ || half_closed_ || !responder_ || outbox_->IsCongested()) return;
  reading_ = true;
  stream_.Read(&request_, &read_step_);
}

void Rpc::Refuse(Status status) {
  outbox_->Finish(std::move(status));
  responder_.reset();
}

void Rpc::Write(std::string head, Blob tail) {
  std::array<grpc::Slice, 2> slices{SliceOf(std::move(head))};
  if (tail.owner) slices[1] = SliceOf(tail.bytes, std::make_unique<Hold>(tail.owner));
  stream_.Write(grpc::ByteBuffer(slices.data(), tail.owner ? 2 : 1), &written_step_);
}

void Rpc::Finish(const Status& status) {
  stream_.Finish({static_cast<grpc::StatusCode>(status.code), status.details}, &written_step_);
}

}  // namespace outrigger
