#pragma once

#include "marshalling/decoder-state.h"
#include "marshalling/handle-decoder.h"
#include "marshalling/pointer-decoder.h"
#include "marshalling/record-decoder.h"
#include "marshalling/sequence-decoder.h"

namespace outrigger {

// Turns the wire values of one message into native values, and records in a `DecodeContext` what
// those point to. Its methods throw `Failure` for a value that does not fit its type.
//
// It decodes numbers, optionals, tuples, maps and choices itself. The other kinds have decoders
// of their own.
class Decoder final : public ValueDecoder {
 public:
  Decoder(const MarshalContext& marshal, Attachments& attachments, DecodeContext& context)
      : state_(marshal, context, *this),
        handles_(state_),
        sequences_(state_, attachments, handles_),
        records_(state_, handles_, sequences_),
        pointers_(state_, handles_, sequences_, records_) {}
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;

  // Says that the next values are the arguments of this call.
  void BeginCall(const v1::Call& call, const CallPlan& plan, uint32_t member);
  // Says that the next values are for this parameter of a call, and how long the library may use
  // the callbacks and the memory in them.
  void BeginParameter(size_t index, const LengthContext& call, Lifetime callbacks, Lifetime memory);
  // Says that the next values are stored in this memory. Each loan's origin is then an offset in it.
  void BeginStore(Region memory);

  void Decode(const NativeType& type, const v1::Value& value, Region place) override;
  // Like `Decode`, but `place` holds a value already. A struct keeps the fields that `value` omits.
  void Overwrite(const NativeType& type, const v1::Value& value, Region place);

  // Decodes a list or a bulk value into a buffer of its own.
  DecodedElements DecodeElements(const NativeType& element, const v1::Value& value) {
    return sequences_.DecodeElements(element, value, {});
  }

  // Returns how many bytes a value needs. See `RecordDecoder::SizeFor`.
  size_t SizeFor(const NativeType& type, const v1::Value& value) { return records_.SizeFor(type, value); }

  // The caller checks the pending extents, once it has decoded all of a call's arguments.
  ExtentChecker& extents() { return state_.extents; }
  // The first object in the current parameter, or null.
  [[nodiscard]] const ObjectRef& first_object() const { return state_.first_object; }

 private:
  void DecodeOptional(const NativeType& type, const v1::Value& value, Region place);
  void DecodeTuple(const NativeType& type, const v1::Value& value, Region place);
  void DecodeMap(const NativeType& type, const v1::Value& value, Region place);
  void DecodeChoice(const NativeType& type, const v1::Value& value, Region place);
  // Decodes a value into a temporary buffer, and returns that buffer's address. See `DecoderState::Lend`.
  void* DecodeToTemporary(const NativeType& type, const v1::Value& value, bool storable);
  // In a store, records that a pointer is overwritten, so that its old target is no longer kept.
  void RecordOverwrite(const NativeType& type, Region place);

  DecoderState state_;
  HandleDecoder handles_;
  SequenceDecoder sequences_;
  RecordDecoder records_;
  PointerDecoder pointers_;
  // The memory that was given to `BeginStore`.
  Region stored_{nullptr, 0};
};

}  // namespace outrigger
