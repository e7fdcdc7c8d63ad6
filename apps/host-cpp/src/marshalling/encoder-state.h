#pragma once

#include <functional>
#include <vector>

#include "marshalling/encode-context.h"
#include "marshalling/lengths.h"
#include "marshalling/marshal-context.h"
#include "marshalling/slot.h"
#include "marshalling/temporaries.h"

namespace outrigger {

// What native values are being encoded for. It decides what is freed, and who owns what.
enum class EncodePurpose : uint8_t {
  // The result and the outputs of a call.
  kResult,
  // The outputs of a call that failed. Nothing is copied, but everything is freed.
  kDiscard,
  // Memory that the client only looks at. Nothing is freed, and no ownership is transferred.
  kInspect,
  // A callback's arguments, which the client may write to.
  kCallback,
  // An event's arguments, which the client reads after the event is over.
  kEvent,
};

// Returns the object that a `Party` names in one call (its receiver, its result or one of its
// arguments), or null.
using PartyLookup = std::function<ObjectRef(const v1::Party&)>;

// Encodes a value of any type. `Encoder` implements it, and its parts use it for nested values.
class ValueEncoder {
 public:
  virtual ~ValueEncoder() = default;

  // Sets `value` from the native value at `place`. Returns the object if the value is a handle.
  virtual ObjectRef Encode(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value) = 0;
};

// What the parts of one `Encoder` share while they walk native values.
struct EncoderState {
  EncoderState(const MarshalContext& marshal, EncodeContext& context, ValueEncoder& values, EncodePurpose purpose,
               Temporaries* temporaries)
      : marshal(marshal), context(context), values(values), purpose(purpose), temporaries(temporaries) {}

  // Returns the call's temporary copy that an address lies in, or null.
  [[nodiscard]] std::shared_ptr<Buffer> TemporaryAt(const void* address) const {
    return temporaries == nullptr ? nullptr : temporaries->Find(address);
  }

  // Returns the memory from an address onwards. Its size is known only if the host allocated it.
  [[nodiscard]] Region RegionAt(void* address) const {
    if (const auto copy = TemporaryAt(address)) return copy->region().After(Distance(copy->data(), address));
    if (purpose == EncodePurpose::kEvent) return {address};
    const ObjectRef allocation = marshal.objects.AllocationAt(address);
    if (!allocation) return {address};
    return allocation->region().After(Distance(allocation->address, address));
  }

  [[nodiscard]] bool IsHostMemory(void* address) const { return RegionAt(address).size != kUnknownSize; }

  // Returns the count that a length states for the memory at an address. See `DOUBT_SUBJECT`.
  [[nodiscard]] std::optional<int64_t> CountAt(void* address, const v1::Length& length,
                                               const LengthContext& lengths) const;

  // Tells a host that checks of an address that the library has given.
  void NoteGiven(const void* address) const;

  const MarshalContext& marshal;
  EncodeContext& context;
  ValueEncoder& values;
  const EncodePurpose purpose;
  // The copies that were made of the same call's arguments, or null.
  Temporaries* const temporaries;
  // How deeply the current value is nested.
  uint32_t depth = 0;
  // The first failure so far.
  std::unique_ptr<Failure> failure;
  // For a callback: the memory that the client may write to, and the objects that end with it.
  std::vector<Slot> slots;
  std::vector<ObjectRef> lent;
  // For a call: the result or the parameter that is being encoded.
  Site site;
  // While a call's updates are encoded, the copies that stand for the client's own values.
  const EchoSources* echoes = nullptr;
  // If it is set, it receives each object that is encoded and that does not lie in one of the copies.
  std::vector<ObjectRef>* encoded = nullptr;
};

}  // namespace outrigger
