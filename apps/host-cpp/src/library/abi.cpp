#include "library/abi.h"

#include <algorithm>

namespace outrigger {

std::vector<Abi::Leaf> Abi::LeavesOf(const NativeType& type) {
  std::vector<Leaf> leaves;
  CollectLeaves(type, 0, leaves);
  return leaves;
}

void Abi::CollectLeaves(const NativeType& type, size_t offset, std::vector<Leaf>& leaves) {
  if (type.is_inline()) {
    const size_t step = type.element_size();
    for (size_t inner = 0; inner < type.size; inner += step) {
      if (type.is_text()) {
        leaves.push_back({offset + inner, step, false, offset % step == 0});
      } else {
        CollectLeaves(*type.target, offset + inner, leaves);
      }
    }
  } else if (type.is_class() || type.kind == v1::Type::kTuple) {
    for (size_t index = 0; index < type.parts.size(); ++index) {
      const v1::Field* field = type.is_class() ? &type.field(index) : nullptr;
      if (field != nullptr && field->bit_width() != 0) {
        const size_t bytes_touched = (field->bit_offset() % 8 + field->bit_width() + 7) / 8;
        leaves.push_back({offset + type.offsets[index], bytes_touched, false, true});
      } else {
        CollectLeaves(*type.parts[index], offset + type.offsets[index], leaves);
      }
    }
  } else {
    const bool floating = type.number.family == NumberKind::kFloating;
    leaves.push_back({offset, type.size, floating, offset % type.alignment == 0});
  }
}

ffi_type* Abi::FloatingOfSize(size_t size) {
  if (size == sizeof(float)) return &ffi_type_float;
  if (size == sizeof(double)) return &ffi_type_double;
  return &ffi_type_longdouble;
}

ffi_type* Abi::UnsignedOfSize(size_t size) {
  switch (size) {
    case 1: return &ffi_type_uint8;
    case 2: return &ffi_type_uint16;
    case 4: return &ffi_type_uint32;
    case 8: return &ffi_type_uint64;
    default: return nullptr;
  }
}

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

// An element that is too large for any register keeps even a small struct out of them.
ffi_type* Abi::MakeOpaqueStruct(size_t size, size_t alignment) {
  ffi_type* huge_element = MakeStruct({&ffi_type_uint8}, 1024, 1);
  return MakeStruct({huge_element}, size, std::min<size_t>(alignment, 16));
}

}  // namespace outrigger
