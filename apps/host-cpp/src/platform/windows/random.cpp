#include "platform/random.h"

#include "platform/windows/win32.h"

// This needs windows.h before it.
#include <bcrypt.h>

#include <system_error>

namespace outrigger {

void FillRandom(void* memory, size_t size) {
  if (BCryptGenRandom(nullptr, static_cast<UCHAR*>(memory), size, BCRYPT_USE_SYSTEM_PREFERRED_RNG) < 0) {
    throw std::system_error(std::make_error_code(std::errc::io_error), "cannot get random bytes");
  }
}

}  // namespace outrigger
