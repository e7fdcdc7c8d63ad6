#pragma once

#include "library/abi.h"

namespace outrigger {

// The one calling convention of 64-bit Windows. A struct of 1, 2, 4 or 8 bytes is passed and returned
// as an integer of that size, whatever it holds. Any other value that is too large for a register is
// passed by reference, and returned through a hidden first argument.
class WindowsX64Abi final : public Abi {
 public:
  ffi_type* LowerResult(const NativeType& type) override;
  std::vector<Piece> LowerArgument(const NativeType& type) override;

 private:
  // The type that stands for this one in a register, or null if it does not fit in one.
  static ffi_type* RegisterTypeOf(const NativeType& type);
};

}  // namespace outrigger
