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
#include "values/buffer.h"

namespace outrigger {

struct Object;

// How the client owns an object, and so what destroys it.
struct Claim {
  // The member that releases it, and the address which that takes.
  std::optional<uint32_t> release;
  void* address = nullptr;
  // The shim's `std::shared_ptr`.
  void* holder = nullptr;
  // The host's own memory that it lies in.
  std::shared_ptr<Buffer> memory;

  explicit operator bool() const { return release || holder != nullptr || memory; }
};

// Something that lives as long as the object that keeps it.
struct Kept {
  Hold hold;
  // Set if the hold is an object.
  Object* object = nullptr;
  // It keeps its keeper in turn, so only disposing the keeper can part them.
  bool tangled = false;
};

// Where in its keeper something is kept: an address, a member and a parameter.
using KeptKey = std::tuple<uintptr_t, uint32_t, size_t>;

// What a handle names: an address in the library, and what it means to one client. It lives while a
// handle, a call, a borrower or a keeper holds it; then its claim is released on the library thread.
struct Object : std::enable_shared_from_this<Object> {
  Object(void* at, const NativeType& pointee) : address(at), type(pointee) {}

  [[nodiscard]] Region region() const { return {address, size}; }

  void* const address;
  const NativeType& type;
  std::atomic<size_t> size = kUnknownSize;
  // The address is a function of `type`, not memory that holds a pointer to one.
  bool callable = false;
  // The client's callback, if this object is its implementation.
  std::optional<uint32_t> implements;
  // The library has taken it, or what it was borrowed from, so the address may not be used.
  std::atomic<bool> gone = false;

  // Guarded by `HandleTable`. 0 while it has no handle.
  uint64_t id = 0;

  // The rest is guarded by `Objects`.
  uint64_t serial = 0;
  // For a callback's argument, the thread that it was lent on.
  std::thread::id lender;
  Claim claim;
  std::shared_ptr<Object> owner;
  std::unordered_set<Object*> borrowers;
  std::map<KeptKey, std::vector<Kept>> kept;
  bool was_kept = false;
};

using ObjectRef = std::shared_ptr<Object>;

}  // namespace outrigger
