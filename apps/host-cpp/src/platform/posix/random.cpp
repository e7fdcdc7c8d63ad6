#include "platform/random.h"

#include <sys/random.h>

#include <cerrno>
#include <system_error>

namespace outrigger {

void FillRandom(void* memory, size_t size) {
  if (getrandom(memory, size, 0) != static_cast<ssize_t>(size)) {
    throw std::system_error(errno, std::generic_category(), "cannot get random bytes");
  }
}

}  // namespace outrigger
