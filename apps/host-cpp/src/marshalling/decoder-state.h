#pragma once

#include "marshalling/decode-context.h"
#include "marshalling/extent-checker.h"
#include "marshalling/marshal-context.h"

namespace outrigger {

// Decodes a value of any type. `Decoder` implements it, and its parts use it for nested values.
class ValueDecoder {
 public:
  virtual ~ValueDecoder() = default;

  // Writes the native form of `value` to `place`, which must be zeroed.
  virtual void Decode(const NativeType& type, const v1::Value& value, Region place) = 0;
};

// What the parts of one `Decoder` share while they walk a message's values.
struct DecoderState {
  DecoderState(const MarshalContext& marshal, DecodeContext& context, ValueDecoder& values)
      : marshal(marshal), context(context), values(values), extents(marshal.library) {}

  // Keeps a copy alive for the current lifetime, and returns its address.
  void* Lend(std::shared_ptr<Buffer> buffer) {
    void* data = buffer->data();
    if (lifetime.scope != v1::SCOPE_CALL) context.loans.push_back({{buffer}, nullptr, lifetime, origin});
    context.temporaries.Add(std::move(buffer));
    return data;
  }

  // Records how many elements were given for `type` in the current parameter. See `Extent`.
  void AddExtent(const NativeType& type, size_t count, size_t capacity, bool terminated) {
    extents.Add({&type, count, capacity, terminated, origin});
  }

  // The same for a null pointer, which goes with any length.
  void AddNullExtent(const NativeType& type) { AddExtent(type, 0, kUnknownSize, /*terminated=*/true); }

  const MarshalContext& marshal;
  DecodeContext& context;
  ValueDecoder& values;
  ExtentChecker extents;
  // The call whose arguments are being decoded. It is empty for a store.
  LengthContext call;
  // The `Loan::origin` of whatever is lent next.
  size_t origin = 0;
  // How long the library may use the memory and the objects that are lent next.
  Lifetime lifetime;
  // How long it may use the functions that are lent next.
  Lifetime callback_lifetime{v1::SCOPE_UNSPECIFIED};
  // How deeply the current value is nested.
  uint32_t depth = 0;
  // The first object in the current parameter, or null.
  ObjectRef first_object;
};

// Overrides the current lifetime while it lives, unless the new one is unspecified.
class LifetimeOverride {
 public:
  LifetimeOverride(DecoderState& state, Lifetime lifetime) : state_(state), outer_(state.lifetime) {
    if (lifetime.scope != v1::SCOPE_UNSPECIFIED) state.lifetime = lifetime;
  }
  LifetimeOverride(const LifetimeOverride&) = delete;
  LifetimeOverride& operator=(const LifetimeOverride&) = delete;
  ~LifetimeOverride() { state_.lifetime = outer_; }

 private:
  DecoderState& state_;
  Lifetime outer_;
};

}  // namespace outrigger
