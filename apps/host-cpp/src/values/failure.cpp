#include "values/failure.h"

#include <array>
#include <charconv>

#include "values/unicode.h"

namespace outrigger {
namespace {

std::string DescribeReal(double real) {
  std::array<char, 32> digits{};
  return {digits.begin(), std::to_chars(digits.begin(), digits.end(), real).ptr};
}

std::string Describe(const v1::Value& value) {
  switch (value.kind_case()) {
    case v1::Value::KIND_NOT_SET: return "no value";
    case v1::Value::kNull: return "null";
    case v1::Value::kBoolean: return value.boolean() ? "true" : "false";
    case v1::Value::kInt32: return Concat(value.int32());
    case v1::Value::kInt64: return Concat(value.int64());
    case v1::Value::kUint64: return Concat(value.uint64());
    case v1::Value::kReal: return DescribeReal(value.real());
    case v1::Value::kBigInteger: return "an integer of more than 64 bits";
    case v1::Value::kText: return "a string";
    case v1::Value::kBulk: return Concat("a ", ArrayNameOf(value.bulk().format()));
    case v1::Value::kHandle: return "a handle";
    case v1::Value::kList: return "an array";
    case v1::Value::kRecord:
    case v1::Value::kImplementation: return "an object";
    case v1::Value::kCell: return "a ref";
    case v1::Value::kCallback: return "a function";
    case v1::Value::kSink: return "an event stream";
    case v1::Value::kMap: return "a Map";
    default: return "a value of another kind";
  }
}

}  // namespace

Failure::Failure(v1::ErrorCode code, std::string_view message) {
  wire_.set_code(code);
  wire_.set_message(RepairUtf8(message));
}

Failure Failure::Expected(const std::string& expected, const std::string& actual) {
  Failure failure = Invalid(Concat("expected ", expected, ", but got ", actual));
  failure.wire_.set_expected(expected);
  return failure;
}

Failure Failure::Expected(const std::string& expected, const v1::Value& actual) {
  return Expected(expected, Describe(actual));
}

Failure Failure::Limit(const char* option, const char* what, uint64_t limit, uint64_t actual) {
  Failure failure(v1::ERROR_CODE_LIMIT,
                  Concat(actual, " ", what, " is more than ", option, " allows (", limit, "); raise that option"));
  failure.wire_.set_option(option);
  failure.wire_.set_limit(static_cast<double>(limit));
  failure.wire_.set_actual(static_cast<double>(actual));
  return failure;
}

void CheckValueSize(const v1::Limits& limits, uint64_t bytes) {
  if (bytes > limits.max_value_bytes()) throw Failure::Limit("maxValueBytes", "bytes", limits.max_value_bytes(), bytes);
}

void CheckQueuedBytes(const v1::Limits& limits, uint64_t bytes) {
  if (bytes > limits.max_queued_bytes())
    throw Failure::Limit("maxQueuedBytes", "queued bytes", limits.max_queued_bytes(), bytes);
}

DepthGuard::DepthGuard(const v1::Limits& limits, uint32_t& depth) : depth_(depth) {
  if (depth >= limits.max_depth()) throw Failure::Limit("maxDepth", "levels of nesting", limits.max_depth(), depth + 1);
  ++depth;
}

const char* ArrayNameOf(v1::Format format) {
  switch (format) {
    case v1::FORMAT_UINT8: return "Uint8Array";
    case v1::FORMAT_INT8: return "Int8Array";
    case v1::FORMAT_UINT16: return "Uint16Array";
    case v1::FORMAT_INT16: return "Int16Array";
    case v1::FORMAT_UINT32: return "Uint32Array";
    case v1::FORMAT_INT32: return "Int32Array";
    case v1::FORMAT_UINT64: return "BigUint64Array";
    case v1::FORMAT_INT64: return "BigInt64Array";
    case v1::FORMAT_FLOAT32: return "Float32Array";
    case v1::FORMAT_FLOAT64: return "Float64Array";
    case v1::FORMAT_UTF8:
    case v1::FORMAT_UTF16: return "string";
    default: return "block of an unknown format";
  }
}

}  // namespace outrigger
