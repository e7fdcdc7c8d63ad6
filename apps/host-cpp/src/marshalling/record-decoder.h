#pragma once

#include <vector>

#include "marshalling/decoder-state.h"
#include "marshalling/handle-decoder.h"
#include "marshalling/sequence-decoder.h"

namespace outrigger {

// Decodes structs and unions, and keeps their length fields consistent with their arrays.
class RecordDecoder {
 public:
  RecordDecoder(DecoderState& state, HandleDecoder& handles, const SequenceDecoder& sequences)
      : state_(state), handles_(handles), sequences_(sequences) {}

  // Decodes a record, or copies the struct that a handle points to. If `is_new`, then `place` is
  // zeroed and gets the type's default values first. Otherwise it keeps the fields that are omitted.
  void Decode(const NativeType& type, const v1::Value& value, Region place, bool is_new);

  // Returns how many bytes a value needs. That is its type's size, unless it is a struct that ends
  // in a flexible array.
  [[nodiscard]] size_t SizeFor(const NativeType& type, const v1::Value& value) const;

 private:
  void DecodeField(const NativeType& type, size_t index, const v1::Value& value, Region place, bool is_new);

  // In these two, `given` says which fields the record has.

  // For the arrays that the record has: fills in their omitted length fields, and checks the rest.
  void FillAndCheckLengths(const NativeType& type, Region place, const std::vector<bool>& given, size_t first_extent);
  // For a length field that is given without its array: checks it against the existing memory.
  void CheckLengthsOfOmittedArrays(const NativeType& type, Region place, const std::vector<bool>& given);

  DecoderState& state_;
  HandleDecoder& handles_;
  const SequenceDecoder& sequences_;
};

}  // namespace outrigger
