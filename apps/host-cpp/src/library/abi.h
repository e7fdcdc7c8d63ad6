#pragma once

#include <ffi.h>

#include <list>
#include <vector>

#include "library/types.h"

namespace outrigger {

// libffi cannot describe unions, bit-fields, or packed and over-aligned structs. So the host applies
// the platform's calling convention to each struct itself, and gives libffi pieces that it passes
// the same way. One of these lowers one signature: the result first, then each argument in order.
class Abi {
 public:
  // What libffi takes as one argument.
  struct Piece {
    ffi_type* type;
    // Where it starts in the argument, or `kPadding` for filler on the stack.
    size_t offset;
  };
  static constexpr size_t kPadding = ~size_t{0};

  ffi_type* LowerResult(const NativeType& type);
  std::vector<Piece> LowerArgument(const NativeType& type);
  Piece LowerScalar(ffi_type* type);

  // Null for a type that is laid out as a struct.
  static ffi_type* ScalarOf(const NativeType& type);

 private:
  struct Struct {
    ffi_type type{};
    std::vector<ffi_type*> elements;
  };

  ffi_type* MakeStruct(std::vector<ffi_type*> elements, size_t size, size_t alignment);
  ffi_type* InMemory(size_t size, size_t alignment);

  std::list<Struct> structs_;
  size_t integer_registers_ = 0;
  size_t vector_registers_ = 0;
  size_t stack_bytes_ = 0;
};

}  // namespace outrigger
