#pragma once

#include <memory>

#include "callbacks/invocation-table.h"
#include "callbacks/retention-table.h"
#include "marshalling/marshal-context.h"

namespace outrigger {

// What callbacks and event sinks need of their client. The session implements it. They hold it
// weakly, because the library may keep a function pointer long after the client has left.
class ClientLink : public std::enable_shared_from_this<ClientLink> {
 public:
  virtual ~ClientLink() = default;

  // Whether the client has left.
  [[nodiscard]] virtual bool ended() const = 0;

  // Sends a message at once, behind the large values that it refers to.
  virtual void Send(const v1::HostMessage& message, const std::vector<Blob>& blobs) = 0;
  void Send(const v1::HostMessage& message) { Send(message, {}); }
  // Sends the messages that `ObjectEnder::EndObject` has left waiting.
  virtual void Flush() = 0;

  virtual const MarshalContext& marshal_context() = 0;
  virtual InvocationTable& invocation_table() = 0;
  virtual RetentionTable& retention_table() = 0;
  // Forgets the id of a callback that has been destroyed.
  virtual void EraseCallback(uint32_t id) = 0;

  // Returns the id of the client's innermost call on this thread, or 0.
  [[nodiscard]] virtual uint32_t CallOnThisThread() const = 0;
  // Returns `preferred` if that call is running, or else any call on a library thread, or else 0.
  virtual uint32_t RunningCall(uint32_t preferred) = 0;
  // Keeps copies until a running call has ended. It does nothing if no such call is running.
  virtual void KeepDuringCall(uint32_t id, std::vector<std::shared_ptr<Buffer>> copies) = 0;
  // Makes a running call fail when it returns. Returns false if no such call is running.
  virtual bool FailCall(uint32_t id, const Failure& failure) = 0;
};

}  // namespace outrigger
