#pragma once

#include "library/abi.h"

namespace outrigger {

// The calling convention of 64-bit Arm. A struct of up to four floating-point numbers of one type goes
// in vector registers. libffi passes any other struct by its size alone.
class Aapcs64Abi final : public Abi {
 public:
  ffi_type* LowerResult(const NativeType& type) override;
  std::vector<Piece> LowerArgument(const NativeType& type) override;

 private:
  // The size of each number, if the struct is a "homogeneous floating-point aggregate". Otherwise 0.
  static size_t HomogeneousFloatSize(const NativeType& type);
};

}  // namespace outrigger
