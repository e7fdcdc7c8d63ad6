#pragma once

#include <mutex>
#include <unordered_map>

#include "objects/object.h"
#include "outrigger/v1/host.pb.h"

namespace outrigger {

// The handles by which one client refers to its objects. Any thread may use it.
//
// The table counts how often each handle has been sent, and the client releases a handle with the
// number of times that it has received it. So a release cannot end a handle that is on its way to
// the client again. An id is never used twice, and 0 is never an id.
class HandleTable {
 public:
  explicit HandleTable(const v1::Limits& limits) : limits_(limits) {}

  // Counts one send of the object's handle, and returns its id. Throws `Failure` if the object
  // needs a new handle and the client has as many as `maxHandles` allows.
  uint64_t Send(const ObjectRef& object);
  // Takes back `count` sends. The handle ends when none is left. An unknown id is ignored.
  void Release(uint64_t id, uint64_t count);
  // Ends the object's handle, whatever its count. Returns its id, or 0 if it had none.
  uint64_t Remove(Object& object);

  // Returns a handle's object. Throws `ERROR_CODE_DISPOSED` if there is no such handle.
  ObjectRef Get(uint64_t id);
  // Returns a handle's object, or null if there is no such handle.
  ObjectRef Find(uint64_t id);
  // Returns the id of the object's handle, or 0 if it has none.
  uint64_t IdOf(const Object& object);
  bool Has(uint64_t id);
  size_t size();

  // Ends every handle, and returns their objects.
  std::vector<ObjectRef> TakeAll();

 private:
  struct Entry {
    ObjectRef object;
    uint64_t sends = 0;
  };

  const v1::Limits& limits_;
  std::mutex mutex_;
  std::unordered_map<uint64_t, Entry> entries_;
  uint64_t last_id_ = 0;
};

}  // namespace outrigger
