#pragma once

#include "library/abi.h"

namespace outrigger {

// The calling conventions of 32-bit Windows. Arguments go on the stack in steps of four bytes, except
// that `__fastcall` has two registers for small integers and pointers, and `__thiscall` has one.
//
// Microsoft's compiler and MinGW differ in what else uses up those registers. How each returns a struct
// depends on how the struct was declared, so the contract's `Layout` says that.
class WindowsX86Abi final : public Abi {
 public:
  WindowsX86Abi(v1::CallingConvention convention, v1::Abi compiler);

  ffi_type* LowerResult(const NativeType& type) override;
  std::vector<Piece> LowerArgument(const NativeType& type) override;
  Piece LowerScalar(ffi_type* type) override;

  [[nodiscard]] ffi_abi convention() const override;
  [[nodiscard]] size_t leading_registers() const override { return registers_; }

 private:
  static v1::X86Class ClassOf(const NativeType& type);

  // Places a value that is never passed in a register.
  Piece OnStack(size_t size, bool floating);

  const bool callee_cleans_stack_;
  const bool microsoft_;
  const size_t registers_;
  size_t free_registers_;
};

}  // namespace outrigger
