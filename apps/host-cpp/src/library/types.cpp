#include "library/types.h"

#include <algorithm>
#include <array>

#include "values/failure.h"
#include "values/guid.h"
#include "values/memory.h"

namespace outrigger {
namespace {

// Gives a type the size of this many pointers.
void SetWords(NativeType& type, size_t words) {
  type.size = words * sizeof(void*);
  type.alignment = alignof(void*);
}

std::string NameOfNumber(NumberKind number) {
  if (number.family == NumberKind::kBoolean) return "bool";
  if (number.family == NumberKind::kFloating) {
    if (number.size == sizeof(float)) return "float";
    return number.size == sizeof(double) ? "double" : "long double";
  }
  return Concat(number.family == NumberKind::kSigned ? "int" : "uint", number.size * 8, "_t");
}

}  // namespace

const v1::Length& NativeType::length() const {
  if (kind == v1::Type::kText) return spec->text().length();
  return is_pointer() ? spec->pointer().length() : spec->sequence().length();
}

size_t NativeType::element_size() const { return kind == v1::Type::kText ? spec->text().unit_size() : target->size; }

std::string NativeType::name() const {
  if (is_void) return "void";
  if (is_guid()) return "GUID";
  if (kind == v1::Type::kEnumeration && !spec->enumeration().name().empty()) return spec->enumeration().name();
  if (number) return NameOfNumber(number);
  if (is_class()) return spec->class_type().name().empty() ? "an unnamed struct" : spec->class_type().name();
  if (is_function()) return "a function";
  if (is_pointer() || is_cell()) return target->name() + "*";
  return kind == v1::Type::kText ? "text" : "a container";
}

TypeTable::TypeTable(const v1::Contract& contract)
    : target_(contract.native().target()), types_(contract.types_size()), progress_(types_.size()) {
  for (uint32_t index = 0; index < types_.size(); ++index) {
    types_[index].index = index;
    types_[index].spec = &contract.types(static_cast<int>(index));
    types_[index].kind = types_[index].spec->kind_case();
  }
  for (uint32_t index = 0; index < types_.size(); ++index) LaidOut(index);
}

const NativeType& TypeTable::at(uint32_t index) const {
  if (index >= types_.size()) throw Failure::Invalid(Concat("the contract has no type ", index));
  return types_[index];
}

const NativeType& TypeTable::IntegerOfSize(size_t size) const {
  const auto found = std::find_if(types_.begin(), types_.end(), [&](const NativeType& type) {
    return type.spec->has_primitive() && type.number.is_integer() && type.size == size;
  });
  return found == types_.end() ? at(0) : *found;
}

bool TypeTable::Fits(const NativeType& actual, const NativeType& expected) const {
  if (actual.is_void || expected.is_void || Derives(actual, expected)) return true;
  if (actual.is_inline() && actual.target != nullptr && Fits(*actual.target, expected)) return true;
  if (expected.is_inline() && expected.target != nullptr && Fits(actual, *expected.target)) return true;
  if (actual.size != expected.size || actual.is_class() || expected.is_class()) return false;
  if (actual.number || expected.number) return actual.number && expected.number;
  // Pointers that are marshalled differently may still be the same in C.
  const bool both_point = actual.target != nullptr && expected.target != nullptr;
  if (both_point) return Fits(*actual.target, *expected.target);
  const auto is_textual = [](const NativeType& type) {
    return type.kind == v1::Type::kText || (type.target != nullptr && (type.target->number || type.target->is_void));
  };
  return (is_textual(actual) && is_textual(expected)) || (actual.is_function() && expected.is_function());
}

bool TypeTable::Derives(const NativeType& derived, const NativeType& base) const {
  const auto& bases = derived.spec->class_type().bases();
  return &derived == &base ||
         std::any_of(bases.begin(), bases.end(), [&](const v1::Base& next) { return Derives(at(next.type()), base); });
}

const NativeType& TypeTable::LaidOut(uint32_t index) {
  const NativeType& type = at(index);
  if (progress_[index] == Progress::kStarted) throw Failure::Invalid(Concat("type ", index, " contains itself"));
  if (progress_[index] == Progress::kNew) {
    progress_[index] = Progress::kStarted;
    LayOut(types_[index]);
    progress_[index] = Progress::kDone;
  }
  return type;
}

void TypeTable::LayOut(NativeType& type) {
  const v1::Type& spec = *type.spec;
  if (type.is_guid()) {
    type.size = kGuidSize;
    type.alignment = kGuidAlignment;
    return;
  }
  switch (type.kind) {
    case v1::Type::kPrimitive:
    case v1::Type::kEnumeration:
      type.is_void = spec.primitive() == v1::PRIMITIVE_VOID;
      type.number =
          spec.has_primitive() ? NumberKind::Of(spec.primitive()) : LaidOut(spec.enumeration().underlying()).number;
      type.complete = type.is_void || type.number;
      type.size = std::max<size_t>(type.number.size, 1);
      // A `long double` has 12 bytes on 32-bit x86, and an alignment must be a power of two.
      type.alignment = std::has_single_bit(type.size) ? type.size : alignof(long double);
      return;
    case v1::Type::kText:
      if (spec.text().unit_size() > 4 || !std::has_single_bit(spec.text().unit_size())) break;
      return LayOutElements(type, spec.text().storage(), spec.text().unit_size(), spec.text().unit_size());
    case v1::Type::kSequence:
      type.target = type.is_inline() ? &LaidOut(spec.sequence().element()) : &at(spec.sequence().element());
      return LayOutElements(type, spec.sequence().storage(), type.target->size, type.target->alignment);
    case v1::Type::kClassType: return LayOutClass(type);
    case v1::Type::kPointer:
      type.target = &at(spec.pointer().target());
      return SetWords(type, spec.pointer().ownership() == v1::OWNERSHIP_SHARED ? 2 : 1);
    case v1::Type::kCell:
    case v1::Type::kOptional:
      type.target = &at(type.is_cell() ? spec.cell().target() : spec.optional().value());
      return SetWords(type, 1);
    case v1::Type::kFunction: return SetWords(type, 1);
    case v1::Type::kTuple: return LayOutParts(type, spec.tuple().elements());
    case v1::Type::kMap:
      LayOutParts(type, std::array{spec.map().key(), spec.map().value()});
      type.entry_size = type.size;
      type.entry_alignment = type.alignment;
      return SetWords(type, 2);
    case v1::Type::kChoice:
      for (const uint32_t alternative : spec.choice().alternatives()) type.parts.push_back(&at(alternative));
      return SetWords(type, 2);
    default: break;
  }
  throw Failure::Invalid(Concat("type ", type.index, " is not a native type"));
}

void TypeTable::LayOutElements(NativeType& type, v1::Storage storage, size_t element_size, size_t element_alignment) {
  if (storage != v1::STORAGE_INLINE) return SetWords(type, storage == v1::STORAGE_COUNTED ? 2 : 1);
  type.size = element_size * type.length().constant();
  type.alignment = element_alignment;
}

void TypeTable::LayOutClass(NativeType& type) {
  const v1::ClassType& spec = type.spec->class_type();
  type.complete = spec.has_layout();
  type.size = spec.layout().size();
  type.alignment = std::max(spec.layout().alignment(), 1U);
  for (const v1::Field& field : spec.fields()) {
    type.parts.push_back(&at(field.type()));
    type.offsets.push_back(field.bit_offset() / 8);
  }
}

template <typename Indexes>
void TypeTable::LayOutParts(NativeType& type, const Indexes& indexes) {
  for (const uint32_t index : indexes) {
    const NativeType& part = LaidOut(index);
    type.parts.push_back(&part);
    type.offsets.push_back(AlignUp(type.size, part.alignment));
    type.size = type.offsets.back() + part.size;
    type.alignment = std::max(type.alignment, part.alignment);
  }
  type.size = AlignUp(type.size, type.alignment);
}

}  // namespace outrigger
