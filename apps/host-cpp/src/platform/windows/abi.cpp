#include "platform/abi.h"

namespace outrigger {

#if defined(__x86_64__)

PlatformAbi CurrentAbi() { return PlatformAbi::kWindowsX64; }

ffi_abi CalleeCleanupConvention(size_t /*registers*/) { return FFI_DEFAULT_ABI; }

#elif defined(__i386__)

PlatformAbi CurrentAbi() { return PlatformAbi::kWindowsX86; }

ffi_abi CalleeCleanupConvention(size_t registers) {
  if (registers == 0) return FFI_STDCALL;
  return registers == 1 ? FFI_THISCALL : FFI_FASTCALL;
}

#else
#error "On Windows, the host knows the calling conventions of x86 and x86-64 only."
#endif

}  // namespace outrigger
