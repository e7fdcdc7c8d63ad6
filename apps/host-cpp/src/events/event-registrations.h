#pragma once

#include <map>
#include <mutex>

#include "objects/object.h"

namespace outrigger {

// Holds one client's registrations with the `EventHub`, so that they can be removed by listener or
// by receiver. Removing one may run the library's unsubscribe hook, which is done outside the lock.
class EventRegistrations {
 public:
  // `listener` is the listener's key. `receiver` is null for a static event.
  void Add(uint64_t listener, const Object* receiver, Hold registration);
  // Removes a listener from every event.
  void Remove(uint64_t listener);
  // Removes every listener from the events of an object that has ended.
  void RemoveAllOn(const Object& receiver);
  // Removes all registrations, and accepts no more.
  void Close();

 private:
  struct Entry {
    const Object* receiver;
    Hold registration;
  };

  std::mutex mutex_;
  std::multimap<uint64_t, Entry> entries_;
  // How many entries each receiver has. Most objects have none, and this saves a search for them.
  std::map<const Object*, size_t> receivers_;
  bool closed_ = false;
};

}  // namespace outrigger
