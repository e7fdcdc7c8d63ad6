#pragma once

#include "marshalling/decoder-state.h"
#include "marshalling/handle-decoder.h"
#include "marshalling/record-decoder.h"
#include "marshalling/sequence-decoder.h"

namespace outrigger {

// Decodes pointers and cells. The client may give a handle for a pointer, or a value, which is then
// copied for the library to point to. A cell is the client's `ref()`: a copy that comes back.
class PointerDecoder {
 public:
  PointerDecoder(DecoderState& state, HandleDecoder& handles, SequenceDecoder& sequences, const RecordDecoder& records)
      : state_(state), handles_(handles), sequences_(sequences), records_(records) {}

  void Decode(const NativeType& type, const v1::Value& value, Region place);
  void DecodeCell(const NativeType& type, const v1::Value& value, Region place);

 private:
  // Decodes an array, a cell or a record into a buffer, and points to that.
  void DecodeCopy(const NativeType& type, const v1::Value& value, Region place);
  // Copies the C++ objects in a list of handles into an array, and points to that.
  void DecodeObjectArray(const NativeType& type, const v1::List& list, Region place);
  // Decodes a cell's content into a buffer. If `sends_back`, its new value goes to the client.
  std::shared_ptr<Buffer> DecodeCellContent(const NativeType& target, const v1::Cell& cell, bool sends_back,
                                            Placement placement);
  // Returns the size in bytes of a buffer that the host provides for the library to fill.
  size_t CapacityOf(const NativeType& type, const v1::Value& content);

  DecoderState& state_;
  HandleDecoder& handles_;
  SequenceDecoder& sequences_;
  const RecordDecoder& records_;
};

}  // namespace outrigger
