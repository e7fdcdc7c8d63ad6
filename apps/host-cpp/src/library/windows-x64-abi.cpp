#include "library/windows-x64-abi.h"

namespace outrigger {

ffi_type* WindowsX64Abi::RegisterTypeOf(const NativeType& type) {
  // This includes MinGW's `long double`.
  if (type.size > 8) return nullptr;
  ffi_type* scalar = ScalarOf(type);
  return scalar != nullptr ? scalar : UnsignedOfSize(type.size);
}

ffi_type* WindowsX64Abi::LowerResult(const NativeType& type) {
  if (ffi_type* in_register = RegisterTypeOf(type)) return in_register;
  result_address_ = {&ffi_type_pointer, 0};
  return &ffi_type_pointer;
}

std::vector<Abi::Piece> WindowsX64Abi::LowerArgument(const NativeType& type) {
  if (ffi_type* in_register = RegisterTypeOf(type)) return {{in_register, 0}};
  return {{.type = &ffi_type_pointer, .offset = 0, .by_reference = true}};
}

}  // namespace outrigger
