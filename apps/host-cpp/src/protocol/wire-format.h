#pragma once

#include <google/protobuf/arena.h>
#include <google/protobuf/message_lite.h>

#include <array>
#include <string>

#include "protocol/status.h"
#include "values/failure.h"

namespace outrigger {

// The version of host.proto's protocol. A client must name the same one in its hello.
inline constexpr uint32_t kProtocolVersion = 1;

// A batch is a protobuf message with one repeated field. The host encodes each element as it comes and
// appends the bytes, so that it keeps no message objects. A batch that has passed this size takes no more.
inline constexpr size_t kBatchBytes = size_t{1} << 20U;

// Carriers take requests that are as large as protobuf allows. The host refuses a value that is too large
// by itself, and says which limit it passed.
inline constexpr size_t kMostRequestBytes = INT32_MAX;

// A carrier stops reading while more batches and blobs than this wait to be sent, or so many bytes of batches.
inline constexpr size_t kCongestedEntries = 4096;
inline constexpr size_t kCongestedBytes = size_t{32} << 20U;

// Throws `Status` if the bytes are not such a message.
inline void ParseRequest(std::string_view bytes, google::protobuf::MessageLite& request) {
  if (bytes.size() > kMostRequestBytes || !request.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
    throw Status{Status::kInvalidArgument, "A message is malformed, or nested too deeply."};
  }
}

// Appends the tag and the length that come before a field's bytes. The field's number must be below 16.
inline void AppendFieldHead(std::string& bytes, int field, size_t length) {
  bytes += static_cast<char>(field * 8 + 2);
  for (; length >= 0x80; length >>= 7U) bytes += static_cast<char>(length | 0x80U);
  bytes += static_cast<char>(length);
}

// The size of a message when it is encoded. Throws `Failure` if that is more than protobuf can carry.
inline size_t MeasureMessage(const google::protobuf::MessageLite& message) {
  constexpr size_t kMost = INT32_MAX - 2 * kBatchBytes;
  const size_t size = message.ByteSizeLong();
  if (size > kMost) throw Failure::Limit("maxValueBytes", "bytes in one message", kMost, size);
  return size;
}

// Appends a message as one field. `size` must be what `MeasureMessage` last gave for it.
inline void AppendMessage(std::string& bytes, int field, const google::protobuf::MessageLite& message, size_t size) {
  AppendFieldHead(bytes, field, size);
  const size_t start = bytes.size();
  bytes.resize(start + size);
  message.SerializeWithCachedSizesToArray(static_cast<uint8_t*>(static_cast<void*>(&bytes[start])));
}

// A protobuf message with an arena of its own, so that a small one needs no allocation.
template <typename Message>
class LocalMessage {
 public:
  LocalMessage()
      : arena_(block_.data(), block_.size()), message_(google::protobuf::Arena::CreateMessage<Message>(&arena_)) {}

  Message& operator*() const { return *message_; }
  Message* operator->() const { return message_; }

 private:
  alignas(std::max_align_t) std::array<char, 1024> block_;
  google::protobuf::Arena arena_;
  Message* message_;
};

}  // namespace outrigger
