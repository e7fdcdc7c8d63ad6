#pragma once

#include <ffi.h>

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "library/abi.h"
#include "platform/error-codes.h"
#include "values/scratch.h"

namespace outrigger {

// Calls native functions of one signature through libffi. It also works in the other direction, when
// the library calls one of the host's function pointers with that signature.
class Invoker {
 public:
  // A null argument type means a plain pointer. For a variadic function, `fixed` counts the arguments
  // before the `...`. Throws `Failure` if a type cannot be passed by value.
  Invoker(std::unique_ptr<Abi> abi, const NativeType& result, std::vector<const NativeType*> arguments,
          std::optional<size_t> fixed);
  Invoker(const Invoker&) = delete;
  Invoker& operator=(const Invoker&) = delete;

  // Zeroed storage for a value of this type. It is rounded up, since libffi moves whole registers.
  static void* Allocate(Scratch& scratch, const NativeType* type);

  // `arguments` and `result` come from `Allocate`. The function starts with the error codes `before`,
  // and the ones that it leaves are returned. Throws `Failure` if a callback abandons the call.
  ErrorCodes Call(void* function, std::span<void* const> arguments, void* result, Scratch& scratch,
                  ErrorCodes before = {}) const;

  // For a call from the library: puts libffi's pieces back together into whole arguments.
  std::span<void*> Gather(void* const* pieces, Scratch& scratch) const;
  // For a call from the library: writes the result where the library expects it.
  void Deliver(const void* result, void* const* pieces, void* destination) const;

  // Whether a function of the other signature can be called as one of this.
  [[nodiscard]] bool Matches(const Invoker& other) const;

  [[nodiscard]] ffi_cif* cif() const { return &cif_; }

 private:
  // One of libffi's arguments, and which real argument it is part of.
  struct Source {
    Abi::Piece piece;
    size_t argument;
    // Whether it is a variadic argument that C widens, as `float` becomes `double`.
    bool promoted = false;
  };
  // The `argument` of a piece that holds the result's address.
  static constexpr size_t kResult = ~size_t{0};

  void AddArgument(size_t argument, bool variadic);
  void PutRegisterPiecesFirst();
  // Returns the address of the value that libffi is to pass for a piece.
  void* ValueOf(const Source& source, std::span<void* const> arguments, void* result, Scratch& scratch) const;

  const NativeType& result_;
  std::vector<const NativeType*> arguments_;
  // It owns the types of the pieces.
  std::unique_ptr<Abi> abi_;
  std::vector<Source> sources_;
  // The types of `sources_`, as the array that libffi takes.
  std::vector<ffi_type*> types_;
  // libffi takes it as mutable, but only reads it.
  mutable ffi_cif cif_{};
};

}  // namespace outrigger
