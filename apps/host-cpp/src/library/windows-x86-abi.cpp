#include "library/windows-x86-abi.h"

#include <algorithm>

#include "platform/abi.h"
#include "values/memory.h"

namespace outrigger {

namespace {

constexpr size_t kStackSlot = 4;

size_t RegistersOf(v1::CallingConvention convention) {
  if (convention == v1::CALLING_CONVENTION_FASTCALL) return 2;
  return convention == v1::CALLING_CONVENTION_THISCALL ? 1 : 0;
}

}  // namespace

WindowsX86Abi::WindowsX86Abi(v1::CallingConvention convention, v1::Abi compiler)
    : callee_cleans_stack_(convention != v1::CALLING_CONVENTION_UNSPECIFIED),
      microsoft_(compiler == v1::ABI_MICROSOFT),
      registers_(RegistersOf(convention)),
      free_registers_(registers_) {}

ffi_abi WindowsX86Abi::convention() const {
  return callee_cleans_stack_ ? CalleeCleanupConvention(registers_) : FFI_DEFAULT_ABI;
}

v1::X86Class WindowsX86Abi::ClassOf(const NativeType& type) {
  if (type.is_class()) return type.spec->class_type().layout().x86_class();
  // The structs that the contract defines for itself hold only pointers and counts.
  return UnsignedOfSize(type.size) != nullptr ? v1::X86_CLASS_INTEGER : v1::X86_CLASS_UNSPECIFIED;
}

ffi_type* WindowsX86Abi::LowerResult(const NativeType& type) {
  if (ffi_type* scalar = ScalarOf(type)) return scalar;
  if (ClassOf(type) == v1::X86_CLASS_FLOATING) return FloatingOfSize(type.size);
  ffi_type* integer = UnsignedOfSize(type.size);
  if (ClassOf(type) == v1::X86_CLASS_INTEGER && integer != nullptr) return integer;
  // Microsoft's compiler never puts the result's address in a register.
  result_address_ = microsoft_ ? Piece{&ffi_type_pointer, 0} : LowerScalar(&ffi_type_pointer);
  return &ffi_type_pointer;
}

Abi::Piece WindowsX86Abi::LowerScalar(ffi_type* type) {
  const bool floating = type == &ffi_type_float || type == &ffi_type_double || type == &ffi_type_longdouble;
  if (floating || type->size > kStackSlot) return OnStack(type->size, floating);
  if (free_registers_ == 0) return {type, 0};
  --free_registers_;
  return {.type = type, .offset = 0, .leading = true};
}

Abi::Piece WindowsX86Abi::OnStack(size_t size, bool floating) {
  // For MinGW, such a value still uses up the registers that it would have filled.
  if (!microsoft_ && !floating) free_registers_ -= std::min(free_registers_, AlignUp(size, kStackSlot) / kStackSlot);
  // libffi would align a `double` to eight bytes when it counts what the callee removes from the stack.
  return {MakeOpaqueStruct(size, kStackSlot), 0};
}

std::vector<Abi::Piece> WindowsX86Abi::LowerArgument(const NativeType& type) {
  if (ffi_type* scalar = ScalarOf(type)) return {LowerScalar(scalar)};
  if (type.size == 0) return {};
  if (!type.spec->class_type().layout().by_reference()) {
    const size_t free_before = free_registers_;
    std::vector pieces{OnStack(type.size, ClassOf(type) == v1::X86_CLASS_FLOATING)};
    // If the struct has used up the first register, a later argument must find the second.
    if (free_before == 2 && free_registers_ == 1) {
      pieces.push_back({.type = &ffi_type_pointer, .offset = kPadding, .leading = true});
    }
    return pieces;
  }
  Piece address = LowerScalar(&ffi_type_pointer);
  address.by_reference = true;
  return {address};
}

}  // namespace outrigger
