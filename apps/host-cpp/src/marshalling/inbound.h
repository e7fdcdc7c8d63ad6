#pragma once

#include <vector>

#include "callbacks/listener.h"
#include "marshalling/temporaries.h"
#include "session/object.h"

namespace outrigger {

// How long the library may use something.
struct Term {
  v1::Scope scope = v1::SCOPE_CALL;
  const v1::Party* party = &v1::Party::default_instance();

  static Term Of(const v1::Lifetime& lifetime) { return {lifetime.scope(), &lifetime.party()}; }
};

// Something that the library was given a pointer to.
struct Loan {
  // With no hold, it only says that what was at `origin` has been overwritten.
  Kept thing;
  // Set if the hold is a listener.
  Listener* listener = nullptr;
  Term term;
  // The parameter that it came in; or for a store, the offset of the pointer that leads to it.
  size_t origin = 0;
};

// Memory that the client wants back after the call or callback.
struct Slot {
  uint32_t number;
  const NativeType* type;
  Region region;
  // Set for a list or a bulk, whose elements `type` is.
  std::optional<size_t> count;
  // For a cell that came with a handle: the address that it held.
  void* held = nullptr;
};

// An object that the library takes over.
struct Gift {
  ObjectRef object;
  // If it came in a cell, which must have changed for it to count as taken: that cell, and what it held.
  const void* cell = nullptr;
  void* held = nullptr;
};

// All that writing a message's values has left to be settled.
struct Inbound {
  Temporaries temporaries;
  std::vector<Loan> loans;
  std::vector<Slot> slots;
  std::vector<Gift> gifts;
  // Copies that the library takes over, and will `free`.
  std::vector<std::shared_ptr<Buffer>> given_memory;
};

}  // namespace outrigger
