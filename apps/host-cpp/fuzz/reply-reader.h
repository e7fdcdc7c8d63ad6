#pragma once

#include <map>
#include <string>

#include "conversations.h"

namespace outrigger::fuzz {

// Reads and counts what a host sends. Whatever a host was sent, its replies must be whole gRPC messages
// in HTTP/2 frames. `Read` throws `std::logic_error` if they are not.
class ReplyReader {
 public:
  void Read(const std::string& bytes);

  [[nodiscard]] const Replies& replies() const { return replies_; }
  // The name of the session, once the host has welcomed the client.
  [[nodiscard]] const std::string& session() const { return session_; }

 private:
  void ReadFrame(const Frame& frame);
  void ReadMessage(uint32_t stream, const std::string& message);

  std::string partial_frame_;
  // By stream.
  std::map<uint32_t, std::string> partial_messages_;
  Replies replies_;
  std::string session_;
};

}  // namespace outrigger::fuzz
