#pragma once

#include <span>
#include <utility>

#include "marshalling/deferred-frees.h"
#include "marshalling/encoder-state.h"
#include "marshalling/pointer-encoder.h"
#include "marshalling/sequence-encoder.h"

namespace outrigger {

// Turns native values into the wire values of one message. When it is destroyed, it frees the
// memory that the library allocated for them.
//
// A failure does not stop it, because the rest of that memory must still be found. `Finish` throws
// the first failure. Pointers and sequences have encoders of their own.
class Encoder final : public ValueEncoder {
 public:
  // `temporaries` holds the copies that were made of the same call's arguments, if there was a call.
  Encoder(const MarshalContext& marshal, EncodeContext& context, EncodePurpose purpose,
          Temporaries* temporaries = nullptr)
      : state_{marshal, context, *this, purpose, temporaries},
        pointers_(state_),
        frees_(state_),
        sequences_(state_, frees_) {}

  ObjectRef Encode(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value) override;
  // Adds one field of the struct at `place` to a record.
  void EncodeField(const NativeType& type, size_t index, Region place, const LengthContext& lengths,
                   v1::Record& record);
  // Encodes an array whose count is known.
  void EncodeElements(const NativeType& element, void* data, size_t count, v1::Value& value,
                      const LengthContext& lengths = {}) {
    sequences_.EncodeElements(element, data, count, value, lengths);
  }
  // Encodes all the arguments that the library has passed to a callback, and calls `Finish`.
  void EncodeArguments(const CallPlan& plan, std::span<void*> arguments,
                       google::protobuf::RepeatedPtrField<v1::Value>& values);

  // Throws the first failure, if there was one. Otherwise it links the encoded objects to the
  // objects that they depend on, and copies large values out of the library's memory.
  void Finish(const PartyLookup& parties = nullptr);

  DeferredFrees& frees() { return frees_; }

  // These set the fields of `EncoderState` that have the same names.
  void set_site(Site site) { state_.site = site; }
  void set_echoes(const EchoSources* echoes) { state_.echoes = echoes; }
  void set_encoded(std::vector<ObjectRef>* encoded) { state_.encoded = encoded; }

  // For a callback: the memory that the client may write to, and the objects that end with it.
  [[nodiscard]] const std::vector<Slot>& slots() const { return state_.slots; }
  std::vector<ObjectRef> TakeLent() { return std::exchange(state_.lent, {}); }

 private:
  // Encodes a pointer to the copy of one of the client's own values. Returns false for any other value.
  bool EncodeEcho(const NativeType& type, Region place, v1::Value& value);
  // Like `Encode`, but it throws its failure.
  ObjectRef Dispatch(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value);
  ObjectRef EncodeOptional(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value);
  ObjectRef EncodeChoice(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value);
  ObjectRef EncodeCell(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value);
  void EncodeRecord(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value);
  void EncodeTuple(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value);
  void EncodeMap(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value);

  EncoderState state_;
  PointerEncoder pointers_;
  // This comes after the members that hold objects, so the frees run while those are still alive.
  DeferredFrees frees_;
  SequenceEncoder sequences_;
};

}  // namespace outrigger
