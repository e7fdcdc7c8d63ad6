#pragma once

#include "library/types.h"

namespace outrigger {

// Types that the host needs whether or not the contract has them. None is ever sent to a client.
struct BuiltinTypes {
  static const BuiltinTypes& Get();

  // The type as which a variadic function takes this value. Throws `Failure` if the value suggests none.
  [[nodiscard]] const NativeType& ForVariadic(const v1::Value& value) const;

  const NativeType& byte;
  const NativeType& boolean;
  const NativeType& int32;
  const NativeType& int64;
  const NativeType& uint64;
  const NativeType& real;
  const NativeType& text;
  const NativeType& pointer;
};

}  // namespace outrigger
