#pragma once

#include <atomic>
#include <memory>
#include <string>

#include "callbacks/callback-table.h"
#include "callbacks/invocations.h"
#include "events/event-hub.h"
#include "events/listenings.h"
#include "events/subscription-table.h"
#include "session/call-table.h"
#include "session/handle-table.h"
#include "session/objects.h"
#include "protocol/carrier.h"

namespace outrigger {

// One client's life with the host, and all that ends with it. Any thread may use its parts.
class Session : public std::enable_shared_from_this<Session> {
 public:
  Session(Library& library, Scheduler& scheduler, EventHub& hub, const v1::Limits& limits,
          std::shared_ptr<Carrier> carrier);

  void Send(const v1::HostMessage& message, const std::vector<Blob>& blobs = {});

  // Ends an object's handle, and those of all that was borrowed from it. `announces` is whether the
  // client must be told of the object's own.
  void EndObject(const ObjectRef& object, Objects::Ending ending, bool announces);
  // Runs library code.
  void Unlisten(uint64_t listener);

  // Frees every thread that waits for the client. False if the session had ended already.
  bool End();
  // Gives back all that the client had in the library. It follows `End`, on a library thread.
  void Release();
  [[nodiscard]] bool ended() const { return ended_; }

  // Unguessable.
  const std::string name;
  Library& library;
  Scheduler& scheduler;
  EventHub& hub;
  const v1::Limits& limits;
  const std::shared_ptr<Carrier> carrier;
  const std::shared_ptr<Objects> objects;
  HandleTable handles;
  CallTable calls;
  CallbackTable callbacks;
  Invocations invocations;
  SubscriptionTable subscriptions;
  Listenings listenings;

 private:
  std::atomic<bool> ended_ = false;
};

}  // namespace outrigger
