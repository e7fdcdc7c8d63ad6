#pragma once

#include <ffi.h>

#include <optional>
#include <span>
#include <vector>

#include "library/abi.h"
#include "values/scratch.h"

namespace outrigger {

// Calls functions of one native signature, and takes apart calls that the library makes with it.
class Invoker {
 public:
  // A null argument type is a bare pointer. `fixed` counts the arguments before a `...`.
  Invoker(const NativeType& result, std::vector<const NativeType*> arguments, std::optional<size_t> fixed);
  Invoker(const Invoker&) = delete;
  Invoker& operator=(const Invoker&) = delete;

  // Zeroed storage for a value of this type, with the slack that whole registers need.
  static void* Allocate(Scratch& scratch, const NativeType* type);

  // `arguments` and `result` come from `Allocate`. Returns `errno` as the function left it.
  int Call(void* function, std::span<void* const> arguments, void* result, Scratch& scratch) const;

  // For a closure: the whole arguments that libffi's pieces make up, and the way back for the result.
  std::span<void*> Gather(void* const* pieces, Scratch& scratch) const;
  void Deliver(const void* result, void* destination) const;

  // Whether a function of the other signature can be called as one of this.
  [[nodiscard]] bool Matches(const Invoker& other) const;

  [[nodiscard]] ffi_cif* cif() const { return &cif_; }

 private:
  struct Source {
    size_t argument;
    size_t offset;
    // A variadic argument that C's default promotions widen.
    bool promoted;
  };

  void Add(size_t argument, bool variadic);

  const NativeType& result_;
  std::vector<const NativeType*> arguments_;
  Abi abi_;
  std::vector<ffi_type*> pieces_;
  std::vector<Source> sources_;
  // libffi takes it as mutable, but only reads it.
  mutable ffi_cif cif_{};
};

}  // namespace outrigger
