#pragma once

#include "marshalling/decoder-state.h"

namespace outrigger {

// Decodes the values that refer to something by id: handles, callbacks, sinks and implementations.
class HandleDecoder {
 public:
  explicit HandleDecoder(DecoderState& state) : state_(state) {}

  // Decodes a handle or an implementation for a pointer type.
  void DecodeObject(const NativeType& type, const v1::Value& value, Region place);
  // Decodes any value for a function pointer type.
  void DecodeFunction(const NativeType& type, const v1::Value& value, Region place);

  // Lends a handle's object to the library. Returns the memory of its `expected` part. It
  // `is_exposed` if the library gets its address, and not a copy.
  Region LendHandle(const v1::Value& value, const NativeType& expected, bool is_exposed);

 private:
  Region LendObject(const ObjectRef& object, const NativeType& expected, bool is_exposed);
  // These two pass an object for `OWNERSHIP_SHARED` and for `OWNERSHIP_OWNED`.
  void Share(const Object& object, void* address, Region place);
  void Transfer(const ObjectRef& object, const v1::PointerType& pointer, Region place);

  DecoderState& state_;
};

// Decodes a small integer that a library uses in place of an address, such as `(void*)-1`. Returns
// false if the value is not an integer, and throws `Failure` if it is too large to be a sentinel.
bool DecodeSentinel(const TypeTable& types, const v1::Value& value, void* place);

}  // namespace outrigger
