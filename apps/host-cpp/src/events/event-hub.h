#pragma once

#include <map>
#include <mutex>

#include "callbacks/listener.h"
#include "library/library.h"
#include "marshalling/receiver.h"

namespace outrigger {

// Installs one handler in the library for each event and receiver, whichever clients listen.
class EventHub {
 public:
  // The listener hears the event until the hold is dropped. Both may run the library's hooks.
  Hold Listen(Library& library, uint32_t member, const Receiver& receiver, std::shared_ptr<Listener> listener);

 private:
  class Handler;
  class Listening;

  // A hook may raise its event, whose listener may then listen to another.
  std::recursive_mutex mutex_;
  std::map<std::pair<uint32_t, void*>, std::shared_ptr<Handler>> handlers_;
};

}  // namespace outrigger
