#pragma once

#include "marshalling/decoder-state.h"
#include "marshalling/handle-decoder.h"
#include "protocol/attachments.h"

namespace outrigger {

// Native elements or code units, in a buffer of their own.
struct DecodedElements {
  std::shared_ptr<Buffer> buffer;
  size_t count;
};

// Where a copy of elements goes, and what the library knows of its end.
struct CopyOptions {
  Placement placement = Placement::kHeap;
  // The library is told how many elements there are, so it needs no terminator.
  bool is_counted = false;
};

// Decodes text and sequences. Their content is in the message, in one of its blobs, or in memory
// that the client has a handle to.
class SequenceDecoder {
 public:
  SequenceDecoder(DecoderState& state, Attachments& attachments, HandleDecoder& handles)
      : state_(state), attachments_(attachments), handles_(handles) {}

  // Decodes a value for a text or sequence type.
  void Decode(const NativeType& type, const v1::Value& value, Region place);
  // Decodes a list or a bulk value into a buffer of its own.
  DecodedElements DecodeElements(const NativeType& element, const v1::Value& value, CopyOptions options);

  // Returns the most bytes that a value can need. That is exact for a sequence, but text may need
  // fewer once it has been converted.
  [[nodiscard]] size_t MaxBytesFor(const NativeType& type, const v1::Value& value) const;

  // If the client has given the value a slot, notes its copy, and has `writable` elements sent back.
  void AddSlot(const NativeType& element, const v1::Value& value, const DecodedElements& elements, bool writable);

 private:
  // Passes the memory of a handle, without a copy.
  void DecodeHandle(const NativeType& type, const v1::Value& value, Region place);
  // Copies elements into an array that lies at `place` itself.
  void StoreInline(const NativeType& type, const DecodedElements& elements, Region place);
  DecodedElements DecodeText(const NativeType& type, const v1::Value& value, Placement placement);
  // Returns the content of a bulk value. A blob is taken as it is, so it can be used only once.
  std::shared_ptr<Buffer> TakeBulk(const v1::Bulk& bulk, size_t spare = 0, Placement placement = Placement::kHeap);
  // Whether the value names a blob that has arrived and has not been taken.
  [[nodiscard]] bool HasBlobFor(const v1::Bulk& bulk) const;

  DecoderState& state_;
  Attachments& attachments_;
  HandleDecoder& handles_;
};

}  // namespace outrigger
