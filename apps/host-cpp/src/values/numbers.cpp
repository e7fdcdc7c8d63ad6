#include "values/numbers.h"

#include <cmath>
#include <optional>

#include "values/failure.h"
#include "values/memory.h"

namespace outrigger {
namespace {

// Any signed or unsigned 64-bit integer. A 32-bit compiler has no wider type that would hold both.
struct Integer {
  bool negative;
  uint64_t magnitude;

  static Integer Of(int64_t number) {
    const auto bits = static_cast<uint64_t>(number);
    return {number < 0, number < 0 ? -bits : bits};
  }
};

// Nothing if the value is not a whole number, or is too large for any native integer.
std::optional<Integer> ExactInteger(const v1::Value& value) {
  switch (value.kind_case()) {
    case v1::Value::kInt32: return Integer::Of(value.int32());
    case v1::Value::kInt64: return Integer::Of(value.int64());
    case v1::Value::kUint64: return Integer{false, value.uint64()};
    case v1::Value::kReal:
      if (std::trunc(value.real()) != value.real() || std::abs(value.real()) >= 0x1p64) return std::nullopt;
      return Integer{value.real() < 0, static_cast<uint64_t>(std::abs(value.real()))};
    default: return std::nullopt;
  }
}

// A JavaScript number is rounded to a narrower type, as it is in C. A bigint must fit exactly.
template <typename Floating>
void DecodeFloating(const v1::Value& value, void* address) {
  if (value.has_real() || value.has_int32()) {
    const double real = value.has_real() ? value.real() : value.int32();
    const auto narrowed = static_cast<Floating>(real);
    if (std::isinf(narrowed) && !std::isinf(real)) throw Failure::Expected("a number from -3.4e38 to 3.4e38", value);
    return Store(address, narrowed);
  }
  const auto integer = ExactInteger(value);
  if (!integer) throw Failure::Expected("a number", value);
  const int significant_bits = 64 - std::countl_zero(integer->magnitude) - std::countr_zero(integer->magnitude);
  if (significant_bits > std::numeric_limits<Floating>::digits) {
    throw Failure::Expected("a number that the type holds exactly", value);
  }
  const auto magnitude = static_cast<Floating>(integer->magnitude);
  Store(address, integer->negative ? -magnitude : magnitude);
}

// Widens the low `width` bits to 64, with the sign if the type has one.
int64_t Extend(NumberKind kind, uint32_t width, uint64_t bits) {
  const uint32_t unused = 64 - width;
  if (kind.family == NumberKind::kSigned) return static_cast<int64_t>(bits << unused) >> unused;
  return static_cast<int64_t>(bits << unused >> unused);
}

}  // namespace

NumberKind NumberKind::Of(v1::Primitive primitive) {
  switch (primitive) {
    case v1::PRIMITIVE_BOOL: return {kBoolean, 1};
    case v1::PRIMITIVE_INT8: return {kSigned, 1};
    case v1::PRIMITIVE_UINT8: return {kUnsigned, 1};
    case v1::PRIMITIVE_INT16: return {kSigned, 2};
    case v1::PRIMITIVE_UINT16: return {kUnsigned, 2};
    case v1::PRIMITIVE_INT32: return {kSigned, 4};
    case v1::PRIMITIVE_UINT32: return {kUnsigned, 4};
    case v1::PRIMITIVE_INT64: return {kSigned, 8};
    case v1::PRIMITIVE_UINT64: return {kUnsigned, 8};
    case v1::PRIMITIVE_FLOAT32: return {kFloating, 4};
    case v1::PRIMITIVE_FLOAT64: return {kFloating, 8};
    case v1::PRIMITIVE_LONG_DOUBLE: return {kFloating, sizeof(long double)};
    default: return {};
  }
}

NumberKind NumberKind::Of(v1::Format format) {
  switch (format) {
    case v1::FORMAT_INT8: return {kSigned, 1};
    case v1::FORMAT_UINT8: return {kUnsigned, 1};
    case v1::FORMAT_INT16: return {kSigned, 2};
    case v1::FORMAT_UINT16: return {kUnsigned, 2};
    case v1::FORMAT_INT32: return {kSigned, 4};
    case v1::FORMAT_UINT32: return {kUnsigned, 4};
    case v1::FORMAT_INT64: return {kSigned, 8};
    case v1::FORMAT_UINT64: return {kUnsigned, 8};
    case v1::FORMAT_FLOAT32: return {kFloating, 4};
    case v1::FORMAT_FLOAT64: return {kFloating, 8};
    default: return {};
  }
}

v1::Format NumberKind::format() const {
  for (int candidate = v1::FORMAT_UINT8; candidate <= v1::FORMAT_FLOAT64; ++candidate) {
    if (Of(static_cast<v1::Format>(candidate)) == *this) return static_cast<v1::Format>(candidate);
  }
  return v1::FORMAT_UNSPECIFIED;
}

uint64_t DecodeInteger(NumberKind kind, uint32_t width, const v1::Value& value) {
  if (kind.family == NumberKind::kBoolean) {
    if (!value.has_boolean()) throw Failure::Expected("a boolean", value);
    return value.boolean() ? 1 : 0;
  }
  const bool is_signed = kind.family == NumberKind::kSigned;
  const uint64_t all_bits = UINT64_MAX >> (64 - width);
  const uint64_t most = is_signed ? all_bits / 2 : all_bits;
  const uint64_t most_below_zero = is_signed ? most + 1 : 0;
  const auto integer = ExactInteger(value);
  if (!integer || integer->magnitude > (integer->negative ? most_below_zero : most)) {
    throw Failure::Expected(Concat("an integer from ", static_cast<int64_t>(-most_below_zero), " to ", most), value);
  }
  return integer->negative ? -integer->magnitude : integer->magnitude;
}

void EncodeInteger(NumberKind kind, uint32_t width, uint64_t bits, v1::Value& value) {
  const int64_t integer = Extend(kind, width, bits);
  if (kind.family == NumberKind::kBoolean) {
    value.set_boolean(integer != 0);
  } else if (kind.size == 8 && kind.family == NumberKind::kSigned) {
    value.set_int64(integer);
  } else if (kind.size == 8) {
    value.set_uint64(static_cast<uint64_t>(integer));
  } else if (integer > std::numeric_limits<int32_t>::max()) {
    value.set_real(static_cast<double>(integer));
  } else {
    value.set_int32(static_cast<int32_t>(integer));
  }
}

void DecodeNumber(NumberKind kind, const v1::Value& value, void* address) {
  if (kind.family != NumberKind::kFloating) {
    const uint64_t bits = DecodeInteger(kind, kind.size * 8U, value);
    Copy(address, &bits, kind.size);
  } else if (kind.size == sizeof(float)) {
    DecodeFloating<float>(value, address);
  } else if (kind.size == sizeof(double)) {
    DecodeFloating<double>(value, address);
  } else {
    DecodeFloating<long double>(value, address);
  }
}

void EncodeNumber(NumberKind kind, const void* address, v1::Value& value) {
  if (kind.family != NumberKind::kFloating) {
    EncodeInteger(kind, kind.size * 8U, static_cast<uint64_t>(LoadInteger(kind, address)), value);
  } else if (kind.size == sizeof(float)) {
    value.set_real(Load<float>(address));
  } else if (kind.size == sizeof(double)) {
    value.set_real(Load<double>(address));
  } else {
    value.set_real(static_cast<double>(Load<long double>(address)));
  }
}

int64_t LoadInteger(NumberKind kind, const void* address) {
  if (!kind || kind.family == NumberKind::kFloating) {
    throw Failure::Invalid("the contract uses something that is not an integer as a length or a status");
  }
  uint64_t bits = 0;
  Copy(&bits, address, kind.size);
  return Extend(kind, kind.size * 8U, bits);
}

}  // namespace outrigger
