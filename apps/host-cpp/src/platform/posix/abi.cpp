#include "platform/abi.h"

namespace outrigger {

#if defined(__x86_64__)
PlatformAbi CurrentAbi() { return PlatformAbi::kSystemV; }
#elif defined(__aarch64__)
PlatformAbi CurrentAbi() { return PlatformAbi::kAapcs64; }
#else
#error "On this system, the host knows the calling conventions of x86-64 and AArch64 only."
#endif

ffi_abi CalleeCleanupConvention(size_t /*registers*/) { return FFI_DEFAULT_ABI; }

}  // namespace outrigger
