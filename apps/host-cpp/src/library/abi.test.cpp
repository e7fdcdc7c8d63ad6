// The expected values come from the x86-64 psABI (section 3.2.3) and from AAPCS64 (section 6.8).
#include <doctest/doctest.h>

#include <deque>

#include "library/aapcs64-abi.h"
#include "library/system-v-abi.h"

namespace outrigger {
namespace {

// The indexes of the primitives in each test's contract.
enum Scalar : uint8_t { kChar, kInt, kLong, kFloat, kDouble, kLongDouble };

struct FieldAt {
  Scalar type;
  uint32_t offset;
  uint32_t bit_width = 0;
};

// A struct with these fields, in a contract of its own that lives as long as the tests.
const NativeType& StructOf(uint32_t size, uint32_t alignment, std::initializer_list<FieldAt> fields) {
  static std::deque<v1::Contract> contracts;
  static std::deque<TypeTable> tables;
  v1::Contract& contract = contracts.emplace_back();
  for (const auto primitive : {v1::PRIMITIVE_INT8, v1::PRIMITIVE_INT32, v1::PRIMITIVE_INT64, v1::PRIMITIVE_FLOAT32,
                               v1::PRIMITIVE_FLOAT64, v1::PRIMITIVE_LONG_DOUBLE}) {
    contract.add_types()->set_primitive(primitive);
  }
  v1::ClassType& spec = *contract.add_types()->mutable_class_type();
  spec.mutable_layout()->set_size(size);
  spec.mutable_layout()->set_alignment(alignment);
  for (const FieldAt& field : fields) {
    v1::Field& added = *spec.add_fields();
    added.set_type(field.type);
    added.set_bit_offset(uint64_t{field.offset} * 8);
    added.set_bit_width(field.bit_width);
  }
  return tables.emplace_back(contract).at(contract.types_size() - 1);
}

// Spells a libffi type, as in `{double,integer}` or `memory(24)`.
std::string Spell(const ffi_type* type) {
  switch (type->type) {
    case FFI_TYPE_VOID: return "void";
    case FFI_TYPE_FLOAT: return "float";
    case FFI_TYPE_DOUBLE: return "double";
    case FFI_TYPE_LONGDOUBLE: return "long double";
    case FFI_TYPE_STRUCT: break;
    default: return "integer";
  }
  if (type->elements[0]->size > type->size) return "memory(" + std::to_string(type->size) + ")";
  std::string text;
  for (ffi_type** element = type->elements; *element != nullptr; ++element) text += "," + Spell(*element);
  return "{" + text.substr(1) + "}";
}

std::string Spell(const std::vector<Abi::Piece>& pieces) {
  std::string text;
  for (const Abi::Piece& piece : pieces) {
    if (!text.empty()) text += " ";
    text += piece.offset == Abi::kPadding ? "padding" : Spell(piece.type);
  }
  return text;
}

template <typename Convention>
std::string AsArgument(const NativeType& type) {
  return Spell(Convention().LowerArgument(type));
}

template <typename Convention>
std::string AsResult(const NativeType& type) {
  return Spell(Convention().LowerResult(type));
}

TEST_CASE("System V gives each eight bytes of a small struct a register of its class") {
  CHECK(AsArgument<SystemVAbi>(StructOf(16, 8, {{kDouble, 0}, {kLong, 8}})) == "double integer");
  CHECK(AsArgument<SystemVAbi>(StructOf(12, 4, {{kFloat, 0}, {kFloat, 4}, {kFloat, 8}})) == "double double");
  CHECK(AsResult<SystemVAbi>(StructOf(16, 8, {{kInt, 0}, {kDouble, 8}})) == "{integer,double}");
}

TEST_CASE("System V lets an integer win over a float in the same eight bytes") {
  CHECK(AsArgument<SystemVAbi>(StructOf(8, 4, {{kFloat, 0}, {kInt, 4}})) == "integer");
  CHECK(AsArgument<SystemVAbi>(StructOf(8, 8, {{kDouble, 0}, {kChar, 0}})) == "integer");
  CHECK(AsArgument<SystemVAbi>(StructOf(8, 4, {{kFloat, 0}, {kInt, 4, 3}})) == "integer");
}

TEST_CASE("System V passes large and packed structs in memory, and empty ones not at all") {
  CHECK(AsArgument<SystemVAbi>(StructOf(24, 8, {{kLong, 0}, {kLong, 8}, {kLong, 16}})) == "memory(24)");
  CHECK(AsArgument<SystemVAbi>(StructOf(5, 1, {{kChar, 0}, {kInt, 1}})) == "memory(5)");
  CHECK(AsArgument<SystemVAbi>(StructOf(1, 1, {})).empty());
  CHECK(AsResult<SystemVAbi>(StructOf(1, 1, {})) == "void");
}

TEST_CASE("System V returns a long double in a register, but passes it in memory") {
  const NativeType& wrapped = StructOf(16, 16, {{kLongDouble, 0}});
  CHECK(AsResult<SystemVAbi>(wrapped) == "long double");
  CHECK(AsArgument<SystemVAbi>(wrapped) == "memory(16)");
}

TEST_CASE("System V never splits a struct between registers and the stack") {
  const NativeType& pair = StructOf(16, 8, {{kLong, 0}, {kLong, 8}});
  SystemVAbi abi;
  // The hidden pointer to this result takes the first of the six integer registers.
  abi.LowerResult(StructOf(24, 8, {{kLong, 0}, {kLong, 8}, {kLong, 16}}));
  CHECK(Spell(abi.LowerArgument(pair)) == "integer integer");
  CHECK(Spell(abi.LowerArgument(pair)) == "integer integer");
  CHECK(Spell(abi.LowerArgument(pair)) == "memory(16)");
  CHECK(Spell(abi.LowerArgument(StructOf(8, 8, {{kLong, 0}}))) == "integer");
  CHECK(Spell(abi.LowerArgument(StructOf(32, 32, {{kLong, 0}}))) == "padding memory(32)");
}

TEST_CASE("AAPCS64 passes up to four floats of one type in vector registers") {
  CHECK(AsArgument<Aapcs64Abi>(StructOf(12, 4, {{kFloat, 0}, {kFloat, 4}, {kFloat, 8}})) == "{float,float,float}");
  CHECK(AsResult<Aapcs64Abi>(StructOf(16, 8, {{kDouble, 0}, {kDouble, 0}, {kDouble, 8}})) == "{double,double}");
}

TEST_CASE("AAPCS64 passes mixed, padded and longer structs by their size") {
  CHECK(AsArgument<Aapcs64Abi>(StructOf(16, 8, {{kFloat, 0}, {kDouble, 8}})) == "memory(16)");
  CHECK(AsArgument<Aapcs64Abi>(StructOf(16, 16, {{kDouble, 0}})) == "memory(16)");
  const NativeType& five = StructOf(20, 4, {{kFloat, 0}, {kFloat, 4}, {kFloat, 8}, {kFloat, 12}, {kFloat, 16}});
  CHECK(AsArgument<Aapcs64Abi>(five) == "memory(20)");
}

}  // namespace
}  // namespace outrigger
