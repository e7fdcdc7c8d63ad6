#include "library/system-v-abi.h"

#include <algorithm>
#include <array>

#include "values/memory.h"

namespace outrigger {

namespace {

constexpr size_t kIntegerRegisters = 6;
constexpr size_t kVectorRegisters = 8;

// The class of one eight-byte part of a struct, as section 3.2.3 of the x86-64 psABI defines it.
enum class Eightbyte : uint8_t { kEmpty, kVector, kInteger, kX87, kMemory };

Eightbyte ClassOfLeaf(bool floating, size_t size) {
  if (!floating) return Eightbyte::kInteger;
  return size > 8 ? Eightbyte::kX87 : Eightbyte::kVector;
}

// The class of a part that holds fields of both classes.
Eightbyte Merge(Eightbyte left, Eightbyte right) {
  if (left == right || left == Eightbyte::kEmpty) return right;
  if (left == Eightbyte::kMemory) return left;
  if (left == Eightbyte::kInteger || right == Eightbyte::kInteger) return Eightbyte::kInteger;
  return Eightbyte::kMemory;
}

}  // namespace

std::optional<SystemVAbi::Scalars> SystemVAbi::Classify(const NativeType& type) {
  if (type.size > 16) return std::nullopt;
  const std::vector<Leaf> leaves = LeavesOf(type);
  // An empty struct is not passed at all. In C++ its size is 1.
  if (leaves.empty() && type.size <= 1) return Scalars{};

  std::array<Eightbyte, 2> classes{};
  for (const Leaf& leaf : leaves) {
    if (!leaf.aligned) return std::nullopt;
    for (size_t index = leaf.offset / 8; index * 8 < leaf.offset + leaf.size; ++index) {
      classes.at(index) = Merge(classes.at(index), ClassOfLeaf(leaf.floating, leaf.size));
    }
  }
  if (classes[0] == Eightbyte::kX87 && classes[1] == Eightbyte::kX87) return Scalars{&ffi_type_longdouble};

  Scalars scalars;
  for (size_t index = 0; index * 8 < type.size; ++index) {
    const Eightbyte part = classes.at(index);
    if (part == Eightbyte::kX87 || part == Eightbyte::kMemory) return std::nullopt;
    // Padding at the end takes no register. A gap at the start does, since it is an unnamed bit-field.
    if (part == Eightbyte::kEmpty && index == 1 && !leaves.empty()) break;
    scalars.push_back(part == Eightbyte::kVector ? &ffi_type_double : &ffi_type_uint64);
  }
  return scalars;
}

ffi_type* SystemVAbi::LowerResult(const NativeType& type) {
  if (ffi_type* scalar = ScalarOf(type)) return scalar;
  auto scalars = Classify(type);
  if (!scalars) {
    // The caller passes the result's address as a hidden first argument.
    ++integer_registers_;
    return MakeOpaqueStruct(type.size, type.alignment);
  }
  if (scalars->size() == 2) return MakeStruct(std::move(*scalars), 16, 8);
  return scalars->empty() ? &ffi_type_void : scalars->front();
}

Abi::Piece SystemVAbi::LowerScalar(ffi_type* type) {
  const bool vector = type == &ffi_type_float || type == &ffi_type_double;
  size_t& used = vector ? vector_registers_ : integer_registers_;
  const size_t available = vector ? kVectorRegisters : kIntegerRegisters;
  if (type == &ffi_type_longdouble) {
    stack_bytes_ = AlignUp(stack_bytes_, 16) + 16;
  } else if (used < available) {
    ++used;
  } else {
    stack_bytes_ += 8;
  }
  return {type, 0};
}

bool SystemVAbi::FitsInRegisters(const Scalars& scalars) const {
  // A `long double` is returned in a register, but never passed in one.
  if (std::ranges::count(scalars, &ffi_type_longdouble) != 0) return false;
  const auto vectors = static_cast<size_t>(std::ranges::count(scalars, &ffi_type_double));
  const size_t integers = scalars.size() - vectors;
  return vector_registers_ + vectors <= kVectorRegisters && integer_registers_ + integers <= kIntegerRegisters;
}

std::vector<Abi::Piece> SystemVAbi::LowerArgument(const NativeType& type) {
  if (ffi_type* scalar = ScalarOf(type)) return {LowerScalar(scalar)};
  std::vector<Piece> pieces;
  if (const auto scalars = Classify(type); scalars && FitsInRegisters(*scalars)) {
    for (ffi_type* scalar : *scalars) pieces.push_back({LowerScalar(scalar).type, pieces.size() * 8});
    return pieces;
  }
  // libffi aligns to at most 16 bytes, so an over-aligned struct needs filler before it.
  const size_t start = AlignUp(stack_bytes_, type.alignment);
  if (start != stack_bytes_) pieces.push_back({MakeOpaqueStruct(start - stack_bytes_, 8), kPadding});
  pieces.push_back({MakeOpaqueStruct(type.size, type.alignment), 0});
  stack_bytes_ = start + AlignUp(type.size, 8);
  return pieces;
}

}  // namespace outrigger
