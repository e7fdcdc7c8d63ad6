#pragma once

#include <cstddef>
#include <vector>

#include "outrigger/v1/host.pb.h"
#include "protocol/status.h"
#include "values/buffer.h"

namespace outrigger {

// Moves batches of protocol messages from one session to its client. This is all that a session
// knows of how it is connected. Messages in the other direction enter through `MessageRouter`.
//
// Any thread may call any method. Messages arrive in the order in which they were added. Once the
// client has gone, they are dropped.
class Carrier {
 public:
  virtual ~Carrier() = default;

  // Adds a message to the current batch, behind the large values that it refers to. The message may
  // wait there until `Flush`.
  virtual void Add(const v1::HostMessage& message, const std::vector<Blob>& blobs) = 0;
  void Add(const v1::HostMessage& message) { Add(message, {}); }

  // Starts to send all that was added. It does not wait for the client.
  virtual void Flush() = 0;

  // Ends the connection, after all that was added before.
  virtual void Finish(Status status) = 0;

  // How many bytes are still waiting to be sent, large values included.
  [[nodiscard]] virtual size_t backlog() const = 0;
};

}  // namespace outrigger
