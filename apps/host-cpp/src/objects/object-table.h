#pragma once

#include <map>
#include <mutex>
#include <unordered_map>

#include "library/library.h"
#include "objects/copy-ledger.h"
#include "objects/keep-alive-graph.h"
#include "objects/object.h"
#include "scheduling/scheduler.h"

namespace outrigger {

// Why the client can no longer use an object.
enum class EndReason : uint8_t {
  // The client has disposed of it.
  kDisposed,
  // It was lent to a callback, which has returned. The library may go on using what it keeps alive.
  kLoanEnded,
  // The library has taken ownership of it, and may go on using what it keeps alive.
  kTaken,
  // The client has called its release function.
  kReleased,
};

// One client's objects. It finds the object at an address, and records who owns each one.
//
// Any thread may use it. Dropping an object may run library code, so no method drops the last
// reference to one while it holds the lock.
class ObjectTable : public std::enable_shared_from_this<ObjectTable> {
 public:
  ObjectTable(Library& library, Scheduler& scheduler) : library_(library), scheduler_(scheduler) {}

  // Makes an object. `Find` does not return it until it has been passed to `Index`.
  ObjectRef Make(void* address, const NativeType& type);
  // Lets `Find` return an object. One that is `lent` to a callback is found on this thread only.
  void Index(Object& object, bool lent = false);
  // Returns the live object that a pointer to `type` at this address refers to, or null.
  ObjectRef Find(void* address, const NativeType& type, bool callable = false);

  // Allocates zeroed memory, which the client owns.
  ObjectRef Allocate(const NativeType& type, size_t bytes, Placement placement = Placement::kHeap);
  // Says that the library is given an object's address. If that lies in memory from `$alloc`, returns the
  // memory, which now lasts until it is disposed.
  std::shared_ptr<Buffer> Expose(Object& object);
  // Returns the result of `Allocate` that an address lies in or just after, or null.
  ObjectRef AllocationAt(const void* address);

  // Makes the client the object's owner. Returns false if it is the owner already, and the caller
  // must then give back the reference that `ownership` stands for.
  bool Own(Object& object, Ownership ownership);
  [[nodiscard]] Ownership OwnershipOf(const Object& object);
  // The member that releases or disposes of the object, if there is one.
  [[nodiscard]] std::optional<uint32_t> ReleaserOf(const Object& object);
  // Has this member free the object if the client disposes of it, and in no other case.
  void SetDisposer(Object& object, uint32_t member);

  // Records that `object` lives inside `owner`: it keeps the owner alive, and ends when the owner
  // does. This has no effect on an object that is owned or borrowed already.
  void Borrow(Object& object, const ObjectRef& owner);
  [[nodiscard]] bool IsBorrowed(const Object& object);

  // Keeps `targets` alive for as long as `keeper` may use them, in place of what it held under this
  // key. With a null keeper, they stay alive until the client leaves.
  void Keep(Object* keeper, const KeepAliveKey& key, std::vector<KeepAlive> targets);
  // Does the same with a link that nothing replaces.
  void Keep(Object* keeper, KeepAlive target);

  // Keeps the copies of one call's arguments for as long as the objects that may point to them.
  void KeepCopies(CopyUse use);
  // The members whose oldest copies have had to go since this was last asked.
  std::vector<uint32_t> TakeOverBudget();
  // Replaces the copies that are watched for an object, and returns the former ones.
  std::vector<WatchedCopy> ExchangeWatched(Object& object, std::vector<WatchedCopy> watched);
  // About how many bytes the host frees when the object ends.
  size_t WeightOf(const Object& object);

  // Ends an object and everything that was borrowed from it. Returns all of those, itself first.
  std::vector<ObjectRef> End(const ObjectRef& object, EndReason reason);

  // Drops these objects and everything that is kept alive, newest first. The client has left.
  void Close(std::vector<ObjectRef> objects);

 private:
  // Runs when the last reference to an object goes.
  void Destroy(Object* object);
  void Unindex(const Object& object);

  Library& library_;
  Scheduler& scheduler_;
  std::mutex mutex_;
  uint64_t last_serial_ = 0;
  // Several objects may share an address, as a struct and its first field do.
  std::unordered_multimap<void*, Object*> by_address_;
  std::map<uintptr_t, Object*> allocations_;
  KeepAliveGraph keep_alives_;
  CopyLedger copies_;
  // Spares each call the lock in `TakeOverBudget`.
  std::atomic<bool> has_over_budget_ = false;
};

}  // namespace outrigger
