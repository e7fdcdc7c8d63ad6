#pragma once

#include <google/protobuf/arena.h>
#include <google/protobuf/message_lite.h>

#include <array>
#include <string>

#include "values/failure.h"

namespace outrigger {

// A batch is built by appending its messages as they come, so that none is kept as objects.

// A batch that has passed this size takes no more.
inline constexpr size_t kBatchBytes = size_t{1} << 20U;

// The tag and the length of a field whose number is below 16.
inline void AppendFieldHead(std::string& bytes, int field, size_t length) {
  bytes += static_cast<char>(field * 8 + 2);
  for (; length >= 0x80; length >>= 7U) bytes += static_cast<char>(length | 0x80U);
  bytes += static_cast<char>(length);
}

// Throws if the message is more than protobuf can carry.
inline size_t MeasureMessage(const google::protobuf::MessageLite& message) {
  constexpr size_t kMost = INT32_MAX - 2 * kBatchBytes;
  const size_t size = message.ByteSizeLong();
  if (size > kMost) throw Failure::Limit("maxValueBytes", "bytes in one message", kMost, size);
  return size;
}

// `size` is what `MeasureMessage` last gave for the message.
inline void AppendMessage(std::string& bytes, int field, const google::protobuf::MessageLite& message, size_t size) {
  AppendFieldHead(bytes, field, size);
  const size_t start = bytes.size();
  bytes.resize(start + size);
  message.SerializeWithCachedSizesToArray(static_cast<uint8_t*>(static_cast<void*>(&bytes[start])));
}

// A message that needs no heap while it is small.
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
