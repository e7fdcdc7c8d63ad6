#include "values/numbers.h"

#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <random>

#include "values/failure.h"
#include "values/memory.h"

namespace outrigger {
namespace {

v1::Value Real(double number) {
  v1::Value value;
  value.set_real(number);
  return value;
}

v1::Value Signed(int64_t number) {
  v1::Value value;
  value.set_int64(number);
  return value;
}

v1::Value Unsigned(uint64_t number) {
  v1::Value value;
  value.set_uint64(number);
  return value;
}

template <typename Native>
Native Decoded(v1::Primitive primitive, const v1::Value& value) {
  Native native{};
  DecodeNumber(NumberKind::Of(primitive), value, &native);
  return native;
}

template <typename Native>
v1::Value Encoded(v1::Primitive primitive, Native native) {
  v1::Value value;
  EncodeNumber(NumberKind::Of(primitive), &native, value);
  return value;
}

template <typename Native>
void CheckRandomRoundTrips(v1::Primitive primitive) {
  std::mt19937_64 random(primitive);
  for (int round = 0; round < 500; ++round) {
    const auto native = static_cast<Native>(random());
    REQUIRE(Decoded<Native>(primitive, Encoded(primitive, native)) == native);
  }
}

TEST_CASE("an integer is taken up to each end of its range, and no further") {
  CHECK(Decoded<int8_t>(v1::PRIMITIVE_INT8, Real(-128)) == -128);
  CHECK(Decoded<int8_t>(v1::PRIMITIVE_INT8, Real(127)) == 127);
  CHECK(Decoded<uint32_t>(v1::PRIMITIVE_UINT32, Real(4294967295)) == UINT32_MAX);
  CHECK(Decoded<int64_t>(v1::PRIMITIVE_INT64, Signed(INT64_MIN)) == INT64_MIN);
  CHECK(Decoded<int64_t>(v1::PRIMITIVE_INT64, Real(-0x1p63)) == INT64_MIN);
  CHECK(Decoded<uint64_t>(v1::PRIMITIVE_UINT64, Unsigned(UINT64_MAX)) == UINT64_MAX);
  CHECK_THROWS_WITH_AS(Decoded<int8_t>(v1::PRIMITIVE_INT8, Real(128)),
                       "expected an integer from -128 to 127, but got 128", Failure);
  CHECK_THROWS_AS(Decoded<int8_t>(v1::PRIMITIVE_INT8, Real(-129)), Failure);
  CHECK_THROWS_AS(Decoded<uint64_t>(v1::PRIMITIVE_UINT64, Signed(-1)), Failure);
  CHECK_THROWS_AS(Decoded<uint64_t>(v1::PRIMITIVE_UINT64, Real(0x1p64)), Failure);
  CHECK_THROWS_AS(Decoded<int64_t>(v1::PRIMITIVE_INT64, Unsigned(uint64_t{1} << 63U)), Failure);
}

TEST_CASE("an integer refuses what is not a whole number") {
  for (const double number : {0.5, std::nan(""), std::numeric_limits<double>::infinity()}) {
    CHECK_THROWS_AS(Decoded<int32_t>(v1::PRIMITIVE_INT32, Real(number)), Failure);
  }
  CHECK(Decoded<uint8_t>(v1::PRIMITIVE_UINT8, Real(-0.0)) == 0);
  CHECK_THROWS_WITH(Decoded<bool>(v1::PRIMITIVE_BOOL, Real(1)), "expected a boolean, but got 1");
}

TEST_CASE("a float rounds a number, but takes a bigint only exactly") {
  CHECK(Decoded<float>(v1::PRIMITIVE_FLOAT32, Real(0.1)) == 0.1F);
  CHECK(std::isinf(Decoded<float>(v1::PRIMITIVE_FLOAT32, Real(std::numeric_limits<double>::infinity()))));
  CHECK_THROWS_AS(Decoded<float>(v1::PRIMITIVE_FLOAT32, Real(1e39)), Failure);
  CHECK(Decoded<double>(v1::PRIMITIVE_FLOAT64, Signed(-(int64_t{1} << 53U))) == -0x1p53);
  CHECK_THROWS_AS(Decoded<double>(v1::PRIMITIVE_FLOAT64, Signed((int64_t{1} << 53U) + 1)), Failure);
  CHECK_THROWS_AS(Decoded<double>(v1::PRIMITIVE_FLOAT64, Unsigned(UINT64_MAX)), Failure);
}

TEST_CASE("a result is a bigint only if its type has 64 bits") {
  CHECK(Encoded<int16_t>(v1::PRIMITIVE_INT16, -2).int32() == -2);
  CHECK(Encoded<uint32_t>(v1::PRIMITIVE_UINT32, UINT32_MAX).real() == 4294967295.0);
  CHECK(Encoded<int64_t>(v1::PRIMITIVE_INT64, 1).int64() == 1);
  CHECK(Encoded<uint64_t>(v1::PRIMITIVE_UINT64, UINT64_MAX).uint64() == UINT64_MAX);
}

TEST_CASE("random integers of every width survive a round trip") {
  CheckRandomRoundTrips<int8_t>(v1::PRIMITIVE_INT8);
  CheckRandomRoundTrips<uint8_t>(v1::PRIMITIVE_UINT8);
  CheckRandomRoundTrips<int16_t>(v1::PRIMITIVE_INT16);
  CheckRandomRoundTrips<uint16_t>(v1::PRIMITIVE_UINT16);
  CheckRandomRoundTrips<int32_t>(v1::PRIMITIVE_INT32);
  CheckRandomRoundTrips<uint32_t>(v1::PRIMITIVE_UINT32);
  CheckRandomRoundTrips<int64_t>(v1::PRIMITIVE_INT64);
  CheckRandomRoundTrips<uint64_t>(v1::PRIMITIVE_UINT64);
}

TEST_CASE("a bit-field is read and written as the compiler lays it out") {
  struct Flags {
    unsigned low : 3;
    int middle : 9;
    unsigned high : 20;
  } flags{5, -200, 0xABCDE};
  const NumberKind kind = NumberKind::Of(v1::PRIMITIVE_INT32);
  v1::Value value;
  EncodeInteger(kind, 9, LoadBits(&flags, 3, 9), value);
  CHECK(value.int32() == -200);

  StoreBits(&flags, 3, 9, DecodeInteger(kind, 9, Real(-256)));
  CHECK(+flags.low == 5);
  CHECK(+flags.middle == -256);
  CHECK(+flags.high == 0xABCDE);
  CHECK_THROWS_WITH(DecodeInteger(kind, 9, Real(256)), "expected an integer from -256 to 255, but got 256");
}

TEST_CASE("a size that overflows is too large, and never small or unknown") {
  CHECK(Multiply(SIZE_MAX / 2 + 1, 2) == kUnknownSize - 1);
  CHECK(Add(SIZE_MAX - 1, 1) == kUnknownSize - 1);
  CHECK(Multiply(6, 7) == 42);
}

}  // namespace
}  // namespace outrigger
