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

  // Says where the next copy that the library is to point to goes.
  Placement NextPlacement() {
    // A guard costs a page, which is too much for each string of a long array.
    constexpr size_t kMostNestedGuards = 256;
    if (depth > 0 && ++nested_copies > kMostNestedGuards) return Placement::kHeap;
    return may_outlive_call || lifetime.scope != v1::SCOPE_CALL ? Placement::kGuardedLasting : Placement::kGuarded;
  }

  [[nodiscard]] Site site() const {
    return kind == Provenance::Kind::kArgument ? Site{member, static_cast<uint32_t>(origin)} : Site{};
  }

  // Keeps a copy alive for the current lifetime, and returns its address. It is `storable` unless only
  // the shim sees that address, or the library only writes a result there.
  void* Lend(std::shared_ptr<Buffer> buffer, bool storable) {
    void* data = buffer->data();
    buffer->Label({kind, site()});
    const bool is_argument = kind == Provenance::Kind::kArgument;
    if (lifetime.scope != v1::SCOPE_CALL) {
      context.loans.push_back({{.hold = buffer, .is_argument_copy = is_argument}, nullptr, lifetime, origin});
    }
    if (storable && !lifetime.is_stated) context.has_addresses = true;
    if (storable && is_argument && (!lifetime.is_stated || lifetime.scope == v1::SCOPE_REPLACED)) {
      context.storable.push_back({buffer, static_cast<uint32_t>(origin), depth == 0});
    }
    context.temporaries.Add(std::move(buffer));
    return data;
  }

  // Whether the library may be told to find the end of these integers by their zero.
  [[nodiscard]] bool MayEndAtZero(const NativeType& type) const {
    const bool is_constant = type.is_pointer() ? type.spec->pointer().constant() : !type.spec->sequence().writable();
    return has_open_length && is_constant &&
           (type.target->is_void || (type.target->number.is_integer() && type.target->size <= 2));
  }
  // Whether the library is told how many elements this pointer or sequence has.
  [[nodiscard]] bool IsCounted(const NativeType& type) const {
    const v1::Doubt doubt = type.length().doubt();
    if (!HasExplicitCount(type.length()) || doubt == v1::DOUBT_MEANING || doubt == v1::DOUBT_SHARING) return false;
    return type.is_text() || !MayEndAtZero(type);
  }

  // Notes the copy of a value that has this slot, if the value is inside another.
  void AddEchoSource(const Buffer& copy, uint32_t slot, bool is_writable_bulk) {
    if (depth > 0 && slot != 0 && marshal.sends_echoes) context.echoes[&copy] = {slot, is_writable_bulk};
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
  // What the values are for, and for a call its member.
  Provenance::Kind kind = Provenance::Kind::kAnswer;
  uint32_t member = kNoIndex;
  // Whether the call involves an object that could keep its copies.
  bool may_outlive_call = true;
  // Whether one of its arguments is -1 or all ones, which as a length means "up to the zero".
  bool has_open_length = false;
  size_t nested_copies = 0;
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
