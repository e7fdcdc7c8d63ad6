#pragma once

#include <map>
#include <mutex>

#include "session/object.h"

namespace outrigger {

// Where one client's listeners listen. Removing one may run the library's unsubscribe hook.
class Listenings {
 public:
  // `receiver` is null for a static event.
  void Add(uint64_t listener, const Object* receiver, Hold listening);
  void Remove(uint64_t listener);
  void RemoveAllOn(const Object& receiver);
  void Close();

 private:
  struct Entry {
    const Object* receiver;
    Hold listening;
  };

  std::mutex mutex_;
  std::multimap<uint64_t, Entry> entries_;
  // How many entries each receiver has, since most objects that end have none.
  std::map<const Object*, size_t> receivers_;
  bool closed_ = false;
};

}  // namespace outrigger
