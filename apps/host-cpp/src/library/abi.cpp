#include "library/abi.h"

#include <algorithm>
#include <array>
#include <optional>

#include "values/memory.h"

namespace outrigger {
namespace {

// A scalar or a bit-field somewhere inside a struct.
struct Leaf {
  size_t offset;
  size_t size;
  bool floating;
  bool aligned;
};

void CollectLeaves(const NativeType& type, size_t offset, std::vector<Leaf>& leaves) {
  if (type.is_inline()) {
    const size_t step = type.element_size();
    for (size_t inner = 0; inner < type.size; inner += step) {
      if (type.target == nullptr) {
        leaves.push_back({offset + inner, step, false, offset % step == 0});
      } else {
        CollectLeaves(*type.target, offset + inner, leaves);
      }
    }
  } else if (type.is_class() || type.kind == v1::Type::kTuple) {
    for (size_t index = 0; index < type.parts.size(); ++index) {
      const v1::Field* field = type.is_class() ? &type.field(index) : nullptr;
      if (field != nullptr && field->bit_width() != 0) {
        leaves.push_back(
            {offset + type.offsets[index], (field->bit_offset() % 8 + field->bit_width() + 7) / 8, false, true});
      } else {
        CollectLeaves(*type.parts[index], offset + type.offsets[index], leaves);
      }
    }
  } else {
    leaves.push_back({offset, type.size, type.number.family == NumberKind::kFloating, offset % type.alignment == 0});
  }
}

std::vector<Leaf> LeavesOf(const NativeType& type) {
  std::vector<Leaf> leaves;
  CollectLeaves(type, 0, leaves);
  return leaves;
}

ffi_type* FloatingOfSize(size_t size) {
  return size == 4 ? &ffi_type_float : (size == 8 ? &ffi_type_double : &ffi_type_longdouble);
}

}  // namespace

ffi_type* Abi::ScalarOf(const NativeType& type) {
  if (type.is_void) return &ffi_type_void;
  if (type.number.family == NumberKind::kFloating) return FloatingOfSize(type.size);
  if (type.number) {
    const bool is_signed = type.number.family == NumberKind::kSigned;
    if (type.size == 1) return is_signed ? &ffi_type_sint8 : &ffi_type_uint8;
    if (type.size == 2) return is_signed ? &ffi_type_sint16 : &ffi_type_uint16;
    if (type.size == 4) return is_signed ? &ffi_type_sint32 : &ffi_type_uint32;
    return is_signed ? &ffi_type_sint64 : &ffi_type_uint64;
  }
  const bool aggregate = type.is_class() || type.is_inline() || type.kind == v1::Type::kTuple;
  return aggregate || type.size != sizeof(void*) ? nullptr : &ffi_type_pointer;
}

// libffi keeps a size that is already set, and looks at the elements only to pick registers.
ffi_type* Abi::MakeStruct(std::vector<ffi_type*> elements, size_t size, size_t alignment) {
  Struct& made = structs_.emplace_back();
  made.elements = std::move(elements);
  made.elements.push_back(nullptr);
  made.type = {size, static_cast<uint16_t>(alignment), FFI_TYPE_STRUCT, made.elements.data()};
  return &made.type;
}

// An element too large for any register keeps even a small struct out of them.
ffi_type* Abi::InMemory(size_t size, size_t alignment) {
  return MakeStruct({MakeStruct({&ffi_type_uint8}, 1024, 1)}, size, std::min<size_t>(alignment, 16));
}

#if defined(__x86_64__)

// The System V convention: each eight bytes of a small struct go in a register of their own class.
namespace {

constexpr size_t kIntegerRegisters = 6;
constexpr size_t kVectorRegisters = 8;

enum class Eightbyte : uint8_t { kEmpty, kVector, kInteger, kX87, kMemory };

Eightbyte Merge(Eightbyte left, Eightbyte right) {
  if (left == right || left == Eightbyte::kEmpty) return right;
  if (left == Eightbyte::kMemory) return left;
  return left == Eightbyte::kInteger || right == Eightbyte::kInteger ? Eightbyte::kInteger : Eightbyte::kMemory;
}

// The scalars that stand for a struct in registers, or nothing if it travels in memory.
std::optional<std::vector<ffi_type*>> Classify(const NativeType& type) {
  if (type.size > 16) return std::nullopt;
  const std::vector<Leaf> leaves = LeavesOf(type);
  if (leaves.empty() && type.size <= 1) return std::vector<ffi_type*>{};
  std::array<Eightbyte, 2> classes{};
  for (const Leaf& leaf : leaves) {
    if (!leaf.aligned) return std::nullopt;
    const Eightbyte own = !leaf.floating ? Eightbyte::kInteger : (leaf.size > 8 ? Eightbyte::kX87 : Eightbyte::kVector);
    for (size_t index = leaf.offset / 8; index * 8 < leaf.offset + leaf.size; ++index) {
      classes.at(index) = Merge(classes.at(index), own);
    }
  }
  if (classes[0] == Eightbyte::kX87 && classes[1] == Eightbyte::kX87) return std::vector{&ffi_type_longdouble};
  std::vector<ffi_type*> scalars;
  for (size_t index = 0; index * 8 < type.size; ++index) {
    const Eightbyte own = classes.at(index);
    if (own == Eightbyte::kX87 || own == Eightbyte::kMemory) return std::nullopt;
    // Padding that alignment added takes no register. A gap at the start is an unnamed bit-field.
    if (own == Eightbyte::kEmpty && index == 1 && !leaves.empty()) break;
    scalars.push_back(own == Eightbyte::kVector ? &ffi_type_double : &ffi_type_uint64);
  }
  return scalars;
}

}  // namespace

ffi_type* Abi::LowerResult(const NativeType& type) {
  if (ffi_type* scalar = ScalarOf(type)) return scalar;
  auto scalars = Classify(type);
  if (!scalars) {
    ++integer_registers_;
    return InMemory(type.size, type.alignment);
  }
  if (scalars->size() == 2) return MakeStruct(std::move(*scalars), 16, 8);
  return scalars->empty() ? &ffi_type_void : scalars->front();
}

Abi::Piece Abi::LowerScalar(ffi_type* type) {
  const bool vector = type == &ffi_type_float || type == &ffi_type_double;
  size_t& used = vector ? vector_registers_ : integer_registers_;
  if (type == &ffi_type_longdouble) {
    stack_bytes_ = AlignUp(stack_bytes_, 16) + 16;
  } else if (used < (vector ? kVectorRegisters : kIntegerRegisters)) {
    ++used;
  } else {
    stack_bytes_ += 8;
  }
  return {type, 0};
}

std::vector<Abi::Piece> Abi::LowerArgument(const NativeType& type) {
  if (ffi_type* scalar = ScalarOf(type)) return {LowerScalar(scalar)};
  std::vector<Piece> pieces;
  if (const auto scalars = Classify(type); scalars && std::ranges::count(*scalars, &ffi_type_longdouble) == 0) {
    const auto vectors = static_cast<size_t>(std::ranges::count(*scalars, &ffi_type_double));
    if (vector_registers_ + vectors <= kVectorRegisters &&
        integer_registers_ + scalars->size() - vectors <= kIntegerRegisters) {
      for (ffi_type* scalar : *scalars) pieces.push_back({LowerScalar(scalar).type, pieces.size() * 8});
      return pieces;
    }
  }
  const size_t start = AlignUp(stack_bytes_, type.alignment);
  if (start != stack_bytes_) pieces.push_back({InMemory(start - stack_bytes_, 8), kPadding});
  pieces.push_back({InMemory(type.size, type.alignment), 0});
  stack_bytes_ = start + AlignUp(type.size, 8);
  return pieces;
}

#elif defined(__aarch64__)

// AAPCS64: up to four floats of one type go in vector registers, and any other struct by its size.
ffi_type* Abi::LowerResult(const NativeType& type) {
  if (ffi_type* scalar = ScalarOf(type)) return scalar;
  if (type.size == 0) return &ffi_type_void;
  const std::vector<Leaf> leaves = type.size <= 64 ? LeavesOf(type) : std::vector<Leaf>{};
  size_t end = 0;
  for (const Leaf& leaf : leaves) {
    if (!leaf.floating || leaf.size != leaves.front().size || leaf.offset > end)
      return InMemory(type.size, type.alignment);
    end = std::max(end, leaf.offset + leaf.size);
  }
  if (end != type.size || end > 4 * leaves.front().size) return InMemory(type.size, type.alignment);
  const size_t size = leaves.front().size;
  return MakeStruct(std::vector(end / size, FloatingOfSize(size)), end, size);
}

Abi::Piece Abi::LowerScalar(ffi_type* type) { return {type, 0}; }

std::vector<Abi::Piece> Abi::LowerArgument(const NativeType& type) {
  if (type.size == 0) return {};
  return {{LowerResult(type), 0}};
}

#else
#error "The host knows the calling conventions of x86-64 and AArch64 only."
#endif

}  // namespace outrigger
