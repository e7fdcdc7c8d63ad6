#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "protocol/status.h"
#include "values/buffer.h"

namespace outrigger {

// The server stream on which one subscription's items reach the client. Any thread may use it.
class SubscriptionStream {
 public:
  virtual ~SubscriptionStream() = default;

  // Sends an encoded `SubscribeResponse`, behind the large values that it refers to.
  virtual void Send(std::string response, const std::vector<Blob>& blobs) = 0;

  // Ends the stream, after all that was sent before.
  virtual void Finish(Status status) = 0;

  // How many bytes are still waiting to be sent, large values included.
  [[nodiscard]] virtual size_t backlog() const = 0;
};

}  // namespace outrigger
