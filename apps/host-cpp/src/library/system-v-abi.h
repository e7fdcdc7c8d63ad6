#pragma once

#include <optional>

#include "library/abi.h"

namespace outrigger {

// The calling convention of Linux on x86-64. A struct of up to 16 bytes is cut into parts of eight
// bytes, and each part goes in an integer or a vector register. A larger struct goes on the stack.
class SystemVAbi final : public Abi {
 public:
  ffi_type* LowerResult(const NativeType& type) override;
  std::vector<Piece> LowerArgument(const NativeType& type) override;
  Piece LowerScalar(ffi_type* type) override;

 private:
  using Scalars = std::vector<ffi_type*>;

  // The scalars that stand for a struct in registers, or nothing if it travels in memory.
  static std::optional<Scalars> Classify(const NativeType& type);

  // Whether the registers that are left can take all of an argument's scalars.
  [[nodiscard]] bool FitsInRegisters(const Scalars& scalars) const;

  // What the arguments so far have used up.
  size_t integer_registers_ = 0;
  size_t vector_registers_ = 0;
  size_t stack_bytes_ = 0;
};

}  // namespace outrigger
