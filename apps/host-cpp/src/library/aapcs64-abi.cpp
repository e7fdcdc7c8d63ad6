#include "library/aapcs64-abi.h"

#include <algorithm>

namespace outrigger {

size_t Aapcs64Abi::HomogeneousFloatSize(const NativeType& type) {
  constexpr size_t kMostNumbers = 4;
  constexpr size_t kLargestNumber = 16;
  if (type.size > kMostNumbers * kLargestNumber) return 0;
  const std::vector<Leaf> leaves = LeavesOf(type);
  if (leaves.empty()) return 0;

  // The members of a union may overlap, but there may be no gap.
  const size_t size = leaves.front().size;
  size_t end = 0;
  for (const Leaf& leaf : leaves) {
    if (!leaf.floating || leaf.size != size || leaf.offset > end) return 0;
    end = std::max(end, leaf.offset + leaf.size);
  }
  return end == type.size && end <= kMostNumbers * size ? size : 0;
}

ffi_type* Aapcs64Abi::LowerResult(const NativeType& type) {
  if (ffi_type* scalar = ScalarOf(type)) return scalar;
  if (type.size == 0) return &ffi_type_void;
  const size_t size = HomogeneousFloatSize(type);
  if (size == 0) return MakeOpaqueStruct(type.size, type.alignment);
  return MakeStruct(std::vector(type.size / size, FloatingOfSize(size)), type.size, size);
}

std::vector<Abi::Piece> Aapcs64Abi::LowerArgument(const NativeType& type) {
  if (type.size == 0) return {};
  return {{LowerResult(type), 0}};
}

}  // namespace outrigger
