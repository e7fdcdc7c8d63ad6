#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <optional>
#include <thread>
#include <tuple>
#include <unordered_set>
#include <vector>

#include "library/types.h"
#include "objects/kept-copies.h"
#include "values/buffer.h"

namespace outrigger {

struct Object;

// Says how the client owns an object, and so what must be done to destroy it. It is empty, and
// converts to false, if the client does not own the object.
struct Ownership {
  // The member that releases the object, and the address to pass to that member.
  std::optional<uint32_t> release;
  void* address = nullptr;
  // The shim's `std::shared_ptr` to the object.
  void* holder = nullptr;
  // The memory that the object lies in, if the host allocated it.
  std::shared_ptr<Buffer> memory;

  explicit operator bool() const { return release || holder != nullptr || memory; }
};

// A link that keeps something alive while an object, its keeper, may still point to it.
struct KeepAlive {
  Hold hold;
  // Set if what is held is an object, and not a buffer or a callback.
  Object* object = nullptr;
  // The held object keeps its keeper alive in turn. Only disposing the keeper breaks the cycle.
  bool cyclic = false;
  // It holds the copy of an argument, which goes when its keeper is disposed, whoever owns that.
  bool is_argument_copy = false;
};

// A copy that the library can write to, and that an object was made with.
struct WatchedCopy {
  std::shared_ptr<Buffer> buffer;
  // The hash of what the client got back.
  size_t hash;
  Site site;
  // How many more calls are followed by a look at it.
  int calls_left;
};

// The copies of arguments that an object may point to, although no hint says so.
struct ObjectCopies {
  // From the calls that were given the object.
  KeptCopies kept;
  // From the first call that returned it, and from the latest.
  CopyGroups first_origins;
  CopyGroups latest_origins;
  std::vector<WatchedCopy> watched;
};

// Names the place where a keeper stores a pointer: an address, a member and a parameter. A new
// link under the same key replaces the earlier ones.
using KeepAliveKey = std::tuple<uintptr_t, uint32_t, size_t>;
using KeepAliveLinks = std::map<KeepAliveKey, std::vector<KeepAlive>>;

// What a handle refers to: an address in the library, and what one client knows about it.
//
// An object lives while a handle, a call, a borrower or a keeper holds it. After that, whatever
// the client owned is released on the library thread.
struct Object : std::enable_shared_from_this<Object> {
  Object(void* at, const NativeType& pointee) : address(at), type(pointee) {}

  [[nodiscard]] Region region() const { return {address, size}; }

  void* const address;
  const NativeType& type;
  std::atomic<size_t> size = kUnknownSize;
  // The address is a function of `type`, and not memory that holds a pointer to one.
  bool callable = false;
  // The id of the client's callback, if this is a C++ object whose methods call the client.
  std::optional<uint32_t> implements;
  // The library has taken or released this object or its owner, so the address must not be used.
  std::atomic<bool> invalidated = false;

  // It is memory from `$alloc`.
  bool is_allocation = false;
  // These say, with no need for a lock, whether it has `copies`, and whether any of them is watched.
  std::atomic<bool> has_copies = false;
  std::atomic<bool> is_watched = false;
  // The weight that the client was last told.
  std::atomic<size_t> reported_weight = 0;

  // The id of its handle, or 0 while it has none. `HandleTable`'s lock guards it.
  uint64_t id = 0;

  // `ObjectTable`'s lock guards the remaining fields.

  // Newer objects have higher numbers, and are released first when the client leaves.
  uint64_t serial = 0;
  // For an object that is only lent to a callback, the thread on which that callback runs.
  std::thread::id lending_thread;
  Ownership ownership;
  // The object that this one lives inside, and the objects that live inside this one.
  std::shared_ptr<Object> owner;
  std::unordered_set<Object*> borrowers;
  // What this object keeps alive.
  KeepAliveLinks keep_alives;
  std::unique_ptr<ObjectCopies> copies;
  // For an object that the client does not own: the member that frees it if the client disposes of it.
  std::optional<uint32_t> disposer;
  bool is_disposed = false;
  // Whether a link has ever led to this object. If none has, it cannot be part of a cycle.
  bool was_kept_alive = false;
};

using ObjectRef = std::shared_ptr<Object>;

// Follows an object's chain of owners to the end. An object that is not borrowed is its own result.
inline Object& OutermostOwnerOf(Object& object) {
  Object* outermost = &object;
  while (outermost->owner) outermost = outermost->owner.get();
  return *outermost;
}

}  // namespace outrigger
