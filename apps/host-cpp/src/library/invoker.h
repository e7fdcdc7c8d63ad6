#pragma once

#include <ffi.h>

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "library/abi.h"
#include "values/scratch.h"

namespace outrigger {

// Calls native functions of one signature through libffi. It also works in the other direction, when
// the library calls one of the host's function pointers with that signature.
class Invoker {
 public:
  // A null argument type means a plain pointer. For a variadic function, `fixed` counts the arguments
  // before the `...`. Throws `Failure` if a type cannot be passed by value.
  Invoker(const NativeType& result, std::vector<const NativeType*> arguments, std::optional<size_t> fixed);
  Invoker(const Invoker&) = delete;
  Invoker& operator=(const Invoker&) = delete;

  // Zeroed storage for a value of this type. It is rounded up, since libffi moves whole registers.
  static void* Allocate(Scratch& scratch, const NativeType* type);

  // `arguments` and `result` come from `Allocate`. Returns `errno` as the function left it.
  int Call(void* function, std::span<void* const> arguments, void* result, Scratch& scratch) const;

  // For a call from the library: puts libffi's pieces back together into whole arguments.
  std::span<void*> Gather(void* const* pieces, Scratch& scratch) const;
  // For a call from the library: writes the result where libffi expects it.
  void Deliver(const void* result, void* destination) const;

  // Whether a function of the other signature can be called as one of this.
  [[nodiscard]] bool Matches(const Invoker& other) const;

  [[nodiscard]] ffi_cif* cif() const { return &cif_; }

 private:
  // Which argument a piece is part of, and where in it.
  struct Source {
    size_t argument;
    size_t offset;
    // Whether it is a variadic argument that C widens, as `float` becomes `double`.
    bool promoted;
  };

  void AddArgument(size_t argument, bool variadic);

  const NativeType& result_;
  std::vector<const NativeType*> arguments_;
  // It owns the types in `pieces_`.
  std::unique_ptr<Abi> abi_;
  // What libffi takes as the arguments, and where each comes from.
  std::vector<ffi_type*> pieces_;
  std::vector<Source> sources_;
  // libffi takes it as mutable, but only reads it.
  mutable ffi_cif cif_{};
};

}  // namespace outrigger
