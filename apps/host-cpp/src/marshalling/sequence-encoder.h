#pragma once

#include "marshalling/deferred-frees.h"
#include "marshalling/encoder-state.h"

namespace outrigger {

// Encodes text and sequences, and works out how many elements they have.
class SequenceEncoder {
 public:
  SequenceEncoder(EncoderState& state, DeferredFrees& frees) : state_(state), frees_(frees) {}

  // Encodes a value of a text or sequence type.
  void Encode(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value);
  // Encodes an array whose count is known: numbers as a bulk value, and other elements as a list.
  void EncodeElements(const NativeType& element, void* data, size_t count, v1::Value& value,
                      const LengthContext& lengths);

 private:
  // Finds the elements in `memory` from the type's length, its terminator or its capacity.
  Counted Measure(const NativeType& type, Region memory, const LengthContext& lengths);
  void EncodeText(Counted text, size_t unit_size, v1::Value& value);
  // Lets a callback send back new values for the elements.
  void AddSlot(const NativeType& element, Region memory, size_t count, v1::Value& value);

  EncoderState& state_;
  DeferredFrees& frees_;
};

}  // namespace outrigger
