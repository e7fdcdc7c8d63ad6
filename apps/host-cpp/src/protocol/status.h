#pragma once

#include <cstdint>
#include <string>

namespace outrigger {

// How an RPC or a session ends. It is thrown when a client breaks the protocol or is refused. An error
// that fails only one call is a `Failure`.
struct Status {
  // These are gRPC's status codes.
  enum Code : uint8_t {
    kOk = 0,
    kInvalidArgument = 3,
    kNotFound = 5,
    kResourceExhausted = 8,
    kFailedPrecondition = 9,
    kUnimplemented = 12,
    kInternal = 13,
    kUnavailable = 14,
    kUnauthenticated = 16,
  };

  Code code = kOk;
  std::string details;
};

}  // namespace outrigger
