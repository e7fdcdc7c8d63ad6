#pragma once

#include <vector>

#include "marshalling/encoder-state.h"

namespace outrigger {

// Encodes pointers as handles. It finds or makes the object for each address, and records who owns
// that object. A pointer to one of the client's own callbacks is encoded as that callback.
class PointerEncoder {
 public:
  explicit PointerEncoder(EncoderState& state) : state_(state) {}

  // These two return the pointer's object, or null if it has none.
  ObjectRef Encode(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value);
  ObjectRef EncodeFunction(const NativeType& type, Region place, v1::Value& value);

  // Makes each encoded object borrow from, or keep alive, the party that its pointer type names.
  // This comes last, because the party may be an output of the same call.
  void LinkToParties(const PartyLookup& parties);

 private:
  // An encoded object whose pointer type names a party.
  struct PendingLink {
    ObjectRef object;
    const v1::PointerType* pointer;
  };

  // Returns the object for a pointer that is not null.
  ObjectRef ObjectFor(const NativeType& type, void* address, const LengthContext& lengths);
  ObjectRef FindOrMake(Region memory, const NativeType& type, bool lent);
  // Copies an object that is lent to an event, since the client reads it later. Returns null if the
  // object needs no copy, or cannot be copied.
  ObjectRef CopyLent(Region memory, const NativeType& type, bool is_constant);
  // The same for a C++ object, which only the shim can copy.
  ObjectRef CopyObject(void* address, const NativeType& type, bool is_constant);
  // If the client is to own the object, makes sure that it holds exactly one reference. `address`
  // is the pointer as the library gave it, before any downcast.
  void TakeOwnership(Object& object, const NativeType& type, void* address);

  EncoderState& state_;
  std::vector<PendingLink> links_;
};

}  // namespace outrigger
