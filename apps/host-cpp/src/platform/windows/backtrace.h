#pragma once

#include "platform/windows/win32.h"

namespace outrigger {

// Prints a stopped thread's stack on standard error, each frame as `symbol+0x1a in file.dll+0x2b`. It
// neither allocates nor takes the loader's lock, since the heap may be corrupt and the lock held.
void PrintBacktrace(CONTEXT context);

}  // namespace outrigger
