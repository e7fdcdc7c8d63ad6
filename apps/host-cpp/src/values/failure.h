#pragma once

#include <exception>
#include <string>
#include <string_view>

#include "outrigger/v1/host.pb.h"
#include "values/concat.h"

namespace outrigger {

// The exception that fails one call. It becomes that call's result, and the session goes on.
class Failure : public std::exception {
 public:
  Failure(v1::ErrorCode code, std::string_view message);

  static Failure Invalid(std::string_view message) { return {v1::ERROR_CODE_INVALID_ARGUMENT, message}; }
  // These two say "expected …, but got …".
  static Failure Expected(const std::string& expected, const std::string& actual);
  static Failure Expected(const std::string& expected, const v1::Value& actual);
  // `option` is the client's name for the limit, and `what` the thing that was counted.
  static Failure Limit(const char* option, const char* what, uint64_t limit, uint64_t actual);

  [[nodiscard]] const char* what() const noexcept override { return wire_.message().c_str(); }
  // The failure as it is sent to the client.
  [[nodiscard]] const v1::Failure& wire() const { return wire_; }
  v1::Failure& wire() { return wire_; }

 private:
  v1::Failure wire_;
};

// Throws if one value of this many bytes is more than the host takes.
void CheckValueSize(const v1::Limits& limits, uint64_t bytes);

// Throws if a client's unanswered calls, or its unsent results, would hold more than the host allows.
void CheckQueuedBytes(const v1::Limits& limits, uint64_t bytes);

// Counts one level of a value's nesting while it lives. Throws if that is past the `maxDepth` limit.
class DepthGuard {
 public:
  DepthGuard(const v1::Limits& limits, uint32_t& depth);
  DepthGuard(const DepthGuard&) = delete;
  DepthGuard& operator=(const DepthGuard&) = delete;
  ~DepthGuard() { --depth_; }

 private:
  uint32_t& depth_;
};

// The JavaScript type that holds this format, such as `Int16Array`, for error messages.
const char* ArrayNameOf(v1::Format format);

}  // namespace outrigger
