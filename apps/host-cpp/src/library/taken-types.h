#pragma once

#include <vector>

#include "library/types.h"

namespace outrigger {

// Lists the types of memory that one of the contract's functions takes over, and may `free` at any time.
// Functions that do nothing but free untyped memory are left out.
std::vector<const NativeType*> FindTakenTypes(const v1::Contract& contract, const TypeTable& types);

}  // namespace outrigger
