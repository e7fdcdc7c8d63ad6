#pragma once

#include <cstdint>

#include "outrigger/v1/contract.pb.h"
#include "outrigger/v1/value.pb.h"

namespace outrigger {

// The type of a native number or boolean. It is false if the type is neither.
struct NumberKind {
  enum Family : uint8_t { kNone, kBoolean, kSigned, kUnsigned, kFloating };

  Family family = kNone;
  uint8_t size = 0;

  static NumberKind Of(v1::Primitive primitive);
  // The type of a typed array's elements. It is `kNone` for text and for unknown formats.
  static NumberKind Of(v1::Format format);

  // The typed array in which many of these travel. It is unspecified if they travel as a list.
  [[nodiscard]] v1::Format format() const;
  [[nodiscard]] bool is_integer() const { return family == kSigned || family == kUnsigned; }
  explicit operator bool() const { return family != kNone; }
  bool operator==(const NumberKind&) const = default;
};

// Decodes an integer or a boolean into its two's complement. Throws `Failure` unless it fits in `width` bits.
uint64_t DecodeInteger(NumberKind kind, uint32_t width, const v1::Value& value);

// Encodes the low `width` bits of `bits` as an integer or a boolean.
void EncodeInteger(NumberKind kind, uint32_t width, uint64_t bits, v1::Value& value);

// Decodes a number into native memory. Throws `Failure` if the type cannot hold it.
void DecodeNumber(NumberKind kind, const v1::Value& value, void* address);

// Encodes the number that is in native memory.
void EncodeNumber(NumberKind kind, const void* address, v1::Value& value);

// The integer at `address`, widened to 64 bits. A signed one keeps its sign.
int64_t LoadInteger(NumberKind kind, const void* address);

}  // namespace outrigger
