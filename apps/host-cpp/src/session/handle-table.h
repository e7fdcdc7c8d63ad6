#pragma once

#include <mutex>
#include <unordered_map>

#include "outrigger/v1/host.pb.h"
#include "session/object.h"

namespace outrigger {

// The ids by which one client names its objects, and how often each was sent.
class HandleTable {
 public:
  explicit HandleTable(const v1::Limits& limits) : limits_(limits) {}

  // Counts one send, and gives the id. Throws if that would be one handle too many.
  uint64_t Send(const ObjectRef& object);
  void Release(uint64_t id, uint64_t count);
  // Gives the id that has ended, or 0 if the object had none.
  uint64_t Remove(Object& object);

  // Throws `ERROR_CODE_DISPOSED` if there is no such handle.
  ObjectRef Get(uint64_t id);
  // Null if there is no such handle.
  ObjectRef Find(uint64_t id);
  // 0 if the object has no handle.
  uint64_t IdOf(const Object& object);
  bool Has(uint64_t id);
  size_t size();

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
