#pragma once

#include "library/types.h"

namespace outrigger {

// Types that the host needs whether or not the contract has them. None is ever sent to a client.
struct BuiltinTypes {
  static const BuiltinTypes& Get();

  // How a variadic function takes a value that names no type. Throws if there is no way.
  [[nodiscard]] const NativeType& ForVariadic(const v1::Value& value) const;

  const NativeType &byte, &boolean, &int32, &int64, &uint64, &real, &text, &pointer;
};

}  // namespace outrigger
