#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace outrigger {

// Something that has happened to one HTTP/2 stream, for the server thread to act on.
struct StreamEvent {
  enum Kind : uint8_t {
    // The client has begun an RPC. `method` and `authorization` are set.
    kOpened,
    // `data` has arrived.
    kData,
    // The client will send no more.
    kHalfClosed,
    // All of a response, or of the trailers, has reached the socket.
    kWritten,
    // The stream or the connection ended before that.
    kWriteFailed,
    // The stream is over. The outcome of its last write may still follow.
    kClosed,
  };

  Kind kind;
  int32_t stream;
  // Part of the bytes that the connection is receiving, and valid only as long as those are.
  std::string_view data;
  std::string method;
  std::string authorization;
};

}  // namespace outrigger
