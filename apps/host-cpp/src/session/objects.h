#pragma once

#include <map>
#include <mutex>
#include <unordered_map>

#include "library/library.h"
#include "scheduling/scheduler.h"
#include "session/object.h"

namespace outrigger {

// One client's objects: which address is which, and what keeps what alive. Dropping an object may run
// library code, so no method lets the last reference to one go while it holds the lock.
class Objects : public std::enable_shared_from_this<Objects> {
 public:
  enum class Ending : uint8_t {
    // The client has let go of it.
    kDisposed,
    // The library now owns it, and may go on using what it keeps.
    kTaken,
    // Its release function has run.
    kReleased,
  };

  Objects(Library& library, Scheduler& scheduler) : library_(library), scheduler_(scheduler) {}

  // A new object, which `Find` does not know until it is given to `Index`.
  ObjectRef Make(void* address, const NativeType& type);
  void Index(Object& object, bool lent = false);
  // The live object that a pointer to `type` at this address means, or null.
  ObjectRef Find(void* address, const NativeType& type, bool callable = false);

  // Zeroed memory that the client owns.
  ObjectRef Allocate(const NativeType& type, size_t bytes);
  // The allocation that an address lies in, or null.
  ObjectRef AllocationAt(const void* address);

  // False if the client owns it already, and then the claim is the caller's to give back.
  bool Own(Object& object, Claim claim);
  [[nodiscard]] Claim ClaimOn(const Object& object);
  [[nodiscard]] bool IsBorrowed(const Object& object);
  // Has no effect on an object that is owned or borrowed already.
  void Borrow(Object& object, const ObjectRef& owner);

  // Keeps things alive for as long as `keeper` may use them, in place of what it kept under this key.
  // With no keeper, that is until the client leaves.
  void Keep(Object* keeper, const KeptKey& key, std::vector<Kept> things);
  // The same, for good.
  void Keep(Object* keeper, Kept thing);

  // Gives the object, and all that was borrowed from it.
  std::vector<ObjectRef> End(const ObjectRef& object, Ending ending);

  // The client has left. Drops these objects and all that is kept, newest first.
  void Close(std::vector<ObjectRef> objects);

 private:
  void Destroy(Object* object);
  void Unindex(const Object& object);
  static Object& RootOf(Object& object);
  static bool Keeps(Object& keeper, const Object& root);
  static void Untangle(Object& keeper, std::vector<Hold>& dropped);

  Library& library_;
  Scheduler& scheduler_;
  std::mutex mutex_;
  uint64_t last_serial_ = 0;
  bool closed_ = false;
  std::unordered_multimap<void*, Object*> by_address_;
  std::map<uintptr_t, Object*> allocations_;
  // Keepers whose handle's end says nothing of the object's own.
  std::unordered_set<ObjectRef> pinned_;
  std::map<KeptKey, std::vector<Kept>> kept_for_client_;
};

}  // namespace outrigger
