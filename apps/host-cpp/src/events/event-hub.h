#pragma once

#include <map>
#include <mutex>

#include "callbacks/listener.h"
#include "library/library.h"
#include "objects/receiver.h"

namespace outrigger {

// Shares the library's events among all clients. It installs one handler in the library for each
// event and receiver, and that handler calls every listener.
class EventHub {
 public:
  // Has the event `member` invoke the listener until the returned hold is dropped. Both this call
  // and dropping the hold may run the library's hooks.
  Hold Listen(Library& library, uint32_t member, const Receiver& receiver, std::shared_ptr<Listener> listener);

 private:
  class Handler;
  class Registration;

  // This is recursive because a hook may raise its event, whose listener may listen to another.
  std::recursive_mutex mutex_;
  // The key is the event's member and the receiver's address.
  std::map<std::pair<uint32_t, void*>, std::shared_ptr<Handler>> handlers_;
};

}  // namespace outrigger
