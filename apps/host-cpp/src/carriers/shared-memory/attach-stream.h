#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

#include "carriers/shared-memory/ring-inbox.h"

namespace outrigger {

// Takes the requests on one session's `Attach` stream. It routes them until the client asks to share
// memory, and then moves the session there. The session ends when this is destroyed.
class AttachStream {
 public:
  using ChannelOpener = std::function<std::unique_ptr<SharedChannel>(const SharedChannel::Address&, size_t, bool)>;

  // `responses` is the stream's other direction. With an empty `folder`, the host shares no memory.
  AttachStream(Library& library, SessionTable& sessions, std::shared_ptr<Carrier> responses,
               std::filesystem::path folder, ChannelOpener open_channel = SharedChannel::Open);
  AttachStream(const AttachStream&) = delete;
  AttachStream& operator=(const AttachStream&) = delete;
  ~AttachStream();

  // Both throw `Status` if the client breaks the protocol, and the stream must then end with it.
  void OnRequest(std::string_view bytes);
  void OnHalfClose();

 private:
  // Notes the name in the client's hello, if the host can share memory under it.
  void ConsiderOffer(const v1::Hello& hello);
  void AnswerShare(const v1::Share& share);
  // Throws `std::runtime_error`, which says why the host refuses.
  void MoveToSharedMemory(const v1::Share& share);
  void RemoveFiles() const;

  const std::shared_ptr<Carrier> responses_;
  const std::shared_ptr<SharedMemoryCarrier> carrier_;
  const ChannelOpener open_channel_;
  // Its name is empty unless the host has offered to share memory.
  SharedChannel::Address address_;
  // How many messages have been routed, the hello included.
  uint64_t routed_messages_ = 0;
  // Exactly one of these is set. The inbox takes the router over.
  std::unique_ptr<MessageRouter> router_;
  std::shared_ptr<RingInbox> inbox_;
};

}  // namespace outrigger
