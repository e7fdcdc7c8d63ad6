#pragma once

#include <ffi.h>

#include <list>
#include <optional>
#include <vector>

#include "library/types.h"

namespace outrigger {

// Describes one signature to libffi, by the rules of one calling convention.
//
// libffi cannot describe unions, bit-fields, or packed and over-aligned structs. So the host works out
// for itself how each struct is passed, and gives libffi simple pieces that are passed the same way.
// This is called lowering. Lower the result first, and then each argument in order.
class Abi {
 public:
  // What libffi takes as one argument.
  struct Piece {
    ffi_type* type;
    // Where the piece starts in the real argument, or `kPadding` for filler on the stack.
    size_t offset;
    // The piece is the address of a copy of the argument.
    bool by_reference = false;
    // It goes in one of the `leading_registers`, wherever the argument is in the signature.
    bool leading = false;
  };
  static constexpr size_t kPadding = ~size_t{0};

  Abi() = default;
  Abi(const Abi&) = delete;
  Abi& operator=(const Abi&) = delete;
  virtual ~Abi() = default;

  // The types that these return stay valid as long as this object.
  virtual ffi_type* LowerResult(const NativeType& type) = 0;
  virtual std::vector<Piece> LowerArgument(const NativeType& type) = 0;
  virtual Piece LowerScalar(ffi_type* type) { return {type, 0}; }

  // Set by `LowerResult` if the caller passes the result's address, ahead of the arguments. It stays
  // unset where libffi does that by itself.
  [[nodiscard]] const std::optional<Piece>& result_address() const { return result_address_; }

  // libffi's name for the convention.
  [[nodiscard]] virtual ffi_abi convention() const { return FFI_DEFAULT_ABI; }
  // How many registers libffi fills from the first pieces, in a convention that otherwise uses the stack.
  [[nodiscard]] virtual size_t leading_registers() const { return 0; }

 protected:
  // A number, a pointer or a bit-field, at any depth inside a struct.
  struct Leaf {
    size_t offset;
    size_t size;
    bool floating;
    // False for a field that packing has moved off its natural alignment.
    bool aligned;
  };

  static std::vector<Leaf> LeavesOf(const NativeType& type);

  // libffi's own type for a number or a pointer. Null for a type that is laid out as a struct.
  static ffi_type* ScalarOf(const NativeType& type);
  static ffi_type* FloatingOfSize(size_t size);
  // Null unless the size is 1, 2, 4 or 8.
  static ffi_type* UnsignedOfSize(size_t size);

  ffi_type* MakeStruct(std::vector<ffi_type*> elements, size_t size, size_t alignment);
  // A struct that libffi never passes in registers of its elements' kinds.
  ffi_type* MakeOpaqueStruct(size_t size, size_t alignment);

  std::optional<Piece> result_address_;

 private:
  struct Struct {
    ffi_type type{};
    std::vector<ffi_type*> elements;
  };

  static void CollectLeaves(const NativeType& type, size_t offset, std::vector<Leaf>& leaves);

  std::list<Struct> structs_;
};

}  // namespace outrigger
