#include "library/builtin-types.h"

#include "values/failure.h"

namespace outrigger {

namespace {

v1::Contract MakeBuiltinContract() {
  v1::Contract contract;
  for (const auto primitive : {v1::PRIMITIVE_VOID, v1::PRIMITIVE_UINT8, v1::PRIMITIVE_BOOL, v1::PRIMITIVE_INT32,
                               v1::PRIMITIVE_INT64, v1::PRIMITIVE_UINT64, v1::PRIMITIVE_FLOAT64}) {
    contract.add_types()->set_primitive(primitive);
  }
  v1::TextType& text = *contract.add_types()->mutable_text();
  text.set_unit_size(1);
  text.set_storage(v1::STORAGE_POINTER);
  contract.add_types()->mutable_pointer();
  return contract;
}

}  // namespace

const BuiltinTypes& BuiltinTypes::Get() {
  // Never destroyed, since library threads run on while the host exits.
  static const auto* const contract = new v1::Contract(MakeBuiltinContract());
  static const auto* const types = new TypeTable(*contract);
  static const BuiltinTypes builtin{types->at(1), types->at(2), types->at(3), types->at(4),
                                    types->at(5), types->at(6), types->at(7), types->at(8)};
  return builtin;
}

const NativeType& BuiltinTypes::ForVariadic(const v1::Value& value) const {
  switch (value.kind_case()) {
    case v1::Value::kBoolean: return boolean;
    case v1::Value::kInt32: return int32;
    case v1::Value::kInt64: return int64;
    case v1::Value::kUint64: return uint64;
    case v1::Value::kReal: return real;
    case v1::Value::kText: return text;
    case v1::Value::kBulk: return NumberKind::Of(value.bulk().format()) ? pointer : text;
    case v1::Value::kHandle:
    case v1::Value::kNull: return pointer;
    default: throw Failure::Expected("a number, a string, a typed array, a handle, null or { $type, value }", value);
  }
}

}  // namespace outrigger
