#pragma once

#include <cstdint>

#include "outrigger/v1/contract.pb.h"
#include "outrigger/v1/value.pb.h"

namespace outrigger {

// A native number or boolean.
struct NumberKind {
  enum Family : uint8_t { kNone, kBoolean, kSigned, kUnsigned, kFloating };

  Family family = kNone;
  uint8_t size = 0;

  static NumberKind Of(v1::Primitive primitive);
  // The elements of a `Bulk`; `kNone` for text and unknown formats.
  static NumberKind Of(v1::Format format);

  // How a block of these travels; unspecified if it travels as a list.
  [[nodiscard]] v1::Format format() const;
  [[nodiscard]] bool is_integer() const { return family == kSigned || family == kUnsigned; }
  explicit operator bool() const { return family != kNone; }
  bool operator==(const NumberKind&) const = default;
};

// The two's complement of an integer or boolean that fits in `width` bits. Throws if it does not.
uint64_t IntegerFrom(NumberKind kind, uint32_t width, const v1::Value& value);

// Sets `value` from the low `width` bits of `bits`.
void IntegerTo(NumberKind kind, uint32_t width, uint64_t bits, v1::Value& value);

void WriteNumber(NumberKind kind, const v1::Value& value, void* address);
void ReadNumber(NumberKind kind, const void* address, v1::Value& value);

// The integer at `address`, extended to 64 bits as its sign says.
int64_t LoadInteger(NumberKind kind, const void* address);

}  // namespace outrigger
