#pragma once

#include <string>
#include <vector>

#include "frame.h"

namespace outrigger::fuzz {

inline constexpr const char* kToken = "fuzzer";

// The stream on which a conversation attaches, if it does.
inline constexpr uint32_t kAttachStream = 1;

// One thing that a client sends. The kind says what the frame's payload holds.
struct Action {
  enum Kind : uint8_t {
    // The payload as it is sent.
    kFrame,
    // The path of a new RPC. The client makes the headers.
    kRequest,
    kRequestWithoutToken,
    // A protobuf message. The client puts gRPC's prefix before it.
    kMessage,
    // The same for a `SubscribeRequest`, to which the client adds the name of its session.
    kSubscribeMessage,
  };

  Kind kind;
  Frame frame;
};

// What a client sends at once. It then lets the host finish what it can before the next turn.
using Turn = std::vector<Action>;

// How many things of each kind a host has sent.
struct Replies {
  bool operator==(const Replies&) const = default;

  // On the attach stream: results that hold no failure, those that do, and invocations of callbacks.
  uint64_t successes = 0;
  uint64_t failures = 0;
  uint64_t invocations = 0;
  // The messages on all other streams.
  uint64_t other_messages = 0;
  uint64_t trailers = 0;
};

// All that a client sends on one connection, and what a host must reply if none of it is mutated.
struct Conversation {
  std::string name;
  std::vector<Turn> turns;
  Replies expected;
};

// The valid conversations that the fuzzer starts from. They use the library of fuzzed-library.cpp.
std::vector<Conversation> ValidConversations();

}  // namespace outrigger::fuzz
