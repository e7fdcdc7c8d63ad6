#include "carriers/shared-memory/attach-stream.h"

#include <bit>
#include <stdexcept>

#include "diagnostics/log.h"

namespace outrigger {

AttachStream::AttachStream(Library& library, SessionTable& sessions, std::shared_ptr<Carrier> responses,
                           std::filesystem::path folder, ChannelOpener open_channel)
    : responses_(std::move(responses)),
      carrier_(std::make_shared<SharedMemoryCarrier>(responses_)),
      open_channel_(std::move(open_channel)),
      address_{std::move(folder)},
      router_(std::make_unique<MessageRouter>(library, sessions, carrier_)) {}

AttachStream::~AttachStream() {
  if (inbox_) inbox_->Close();
  RemoveFiles();
}

void AttachStream::OnRequest(std::string_view bytes) {
  if (inbox_) return inbox_->Fail({Status::kInvalidArgument, "A request came on a stream that shares memory."});
  const MessageRouter::Batch batch = MessageRouter::Parse(bytes);
  const auto& messages = (*batch)->messages();
  if (messages.empty()) return;
  const bool is_first = routed_messages_ == 0;
  if (!is_first && messages.size() == 1 && messages[0].has_share()) return AnswerShare(messages[0].share());
  if (is_first) ConsiderOffer(messages[0].hello());
  routed_messages_ += messages.size();
  router_->Route(batch);
}

void AttachStream::OnHalfClose() {
  if (inbox_) return inbox_->ReadToEnd();
  router_->EndSession();
}

void AttachStream::ConsiderOffer(const v1::Hello& hello) {
  const std::string& name = hello.memory_name();
  // The name becomes part of a path, so it must hold nothing else.
  const bool is_hexadecimal = name.find_first_not_of("0123456789abcdef") == std::string::npos;
  if (address_.folder.empty() || name.size() != Layout::kNameBytes || !is_hexadecimal) return;
  address_.name = name;
  router_->OfferSharedMemory();
}

void AttachStream::AnswerShare(const v1::Share& share) {
  v1::HostMessage reply;
  v1::Shared& shared = *reply.mutable_shared();
  try {
    MoveToSharedMemory(share);
    Log::Debug("A client shares memory.");
  } catch (const std::runtime_error& error) {
    shared.set_refusal(error.what());
    Log::Debug(Concat("A client cannot share memory: ", error.what(), "."));
  }
  RemoveFiles();
  responses_->Add(reply);
  responses_->Flush();
}

void AttachStream::MoveToSharedMemory(const v1::Share& share) {
  constexpr uint32_t kLeastRingBytes = 4096;
  constexpr uint32_t kMostRingBytes = 16777216;
  const uint32_t ring_bytes = share.ring_bytes();
  if (address_.name.empty()) throw std::runtime_error("the host has not offered to share memory");
  if (routed_messages_ > 1) throw std::runtime_error("the client has sent other messages since its hello");
  if (!std::has_single_bit(ring_bytes) || ring_bytes < kLeastRingBytes || ring_bytes > kMostRingBytes) {
    throw std::runtime_error(
        Concat("a ring's size must be a power of two from ", kLeastRingBytes, " to ", kMostRingBytes));
  }
  const std::shared_ptr<SharedChannel> channel =
      open_channel_(address_, Layout::SizeFor(ring_bytes), share.windows_objects());
  const Layout layout(channel->memory(), ring_bytes);
  // The memory's file may be a link. This check keeps the host from writing to one that is not the client's.
  if (layout.name() != address_.name) throw std::runtime_error("the memory does not start with its name");

  inbox_ = RingInbox::Start(channel, layout, carrier_);
  carrier_->Share(channel, layout);
  router_->SetInbox(inbox_);
  inbox_->Open(std::move(router_));
}

void AttachStream::RemoveFiles() const {
  if (address_.name.empty()) return;
  for (const char* part : {SharedChannel::kMemory, SharedChannel::kToHost, SharedChannel::kToClient}) {
    std::error_code ignored;
    std::filesystem::remove(address_.PathOf(part), ignored);
  }
}

}  // namespace outrigger
