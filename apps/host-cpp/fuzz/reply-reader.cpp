#include "reply-reader.h"

#include <nghttp2/nghttp2.h>

#include <stdexcept>

#include "outrigger/v1/host.pb.h"

namespace outrigger::fuzz {

void ReplyReader::Read(const std::string& bytes) {
  partial_frame_ += bytes;
  std::string_view unread = partial_frame_;
  while (unread.size() >= Frame::kHeaderBytes) {
    const size_t size = ReadBigEndian(unread.substr(0, 3));
    if (unread.size() < Frame::kHeaderBytes + size) break;
    ReadFrame({static_cast<uint8_t>(unread[3]), static_cast<uint8_t>(unread[4]), ReadBigEndian(unread.substr(5, 4)),
               std::string(unread.substr(Frame::kHeaderBytes, size))});
    unread.remove_prefix(Frame::kHeaderBytes + size);
  }
  partial_frame_.erase(0, partial_frame_.size() - unread.size());
}

void ReplyReader::ReadFrame(const Frame& frame) {
  constexpr size_t kPrefixBytes = 5;
  if (frame.type > NGHTTP2_CONTINUATION) throw std::logic_error("the host sent a frame of no known type");
  std::string& partial = partial_messages_[frame.stream];
  if (frame.type == NGHTTP2_HEADERS && (frame.flags & NGHTTP2_FLAG_END_STREAM) != 0) {
    if (!partial.empty()) throw std::logic_error("the host sent trailers in the middle of a message");
    ++replies_.trailers;
  }
  if (frame.type != NGHTTP2_DATA) return;
  partial += frame.payload;
  while (partial.size() >= kPrefixBytes) {
    if (partial[0] != 0) throw std::logic_error("the host sent data that is not a gRPC message");
    const size_t size = ReadBigEndian(std::string_view(partial).substr(1, 4));
    if (partial.size() < kPrefixBytes + size) return;
    ReadMessage(frame.stream, partial.substr(kPrefixBytes, size));
    partial.erase(0, kPrefixBytes + size);
  }
}

void ReplyReader::ReadMessage(uint32_t stream, const std::string& message) {
  // A mutation may have put another RPC on the attach stream.
  v1::AttachResponse batch;
  if (stream != kAttachStream || !batch.ParseFromString(message)) {
    ++replies_.other_messages;
    return;
  }
  for (const v1::HostMessage& reply : batch.messages()) {
    if (reply.has_welcome()) session_ = reply.welcome().session();
    if (reply.has_invoke()) ++replies_.invocations;
    if (reply.has_result()) ++(reply.result().has_failure() ? replies_.failures : replies_.successes);
  }
}

}  // namespace outrigger::fuzz
