#pragma once

#include <cstdint>
#include <string>

namespace outrigger {

// How an RPC ends. A responder throws one to end its RPC early.
struct Status {
  // gRPC's own numbers.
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
