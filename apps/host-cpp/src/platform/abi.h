#pragma once

#include <ffi.h>

#include <cstdint>

namespace outrigger {

// The rules by which functions take and return values on this system and processor.
enum class PlatformAbi : uint8_t { kSystemV, kAapcs64, kWindowsX64, kWindowsX86 };
PlatformAbi CurrentAbi();

// libffi's name for a convention in which the callee removes its arguments from the stack, and takes
// the first `registers` of them in registers. Only 32-bit x86 has such conventions.
ffi_abi CalleeCleanupConvention(size_t registers);

}  // namespace outrigger
