#pragma once

#include "diagnostics/notices.h"
#include "library/library.h"

namespace outrigger {

// Explains a fault, if its address lies in the host's guarded memory. It runs on the faulting thread, and
// returns true if that may go on. `library` is null until the contract has been read.
//
// It allocates, although it runs in a signal handler. Such a fault comes from library code or from a plain
// copy, and so never from inside the allocator.
bool HandleBadAccess(const void* address, Library* library, const Notices& notices, bool launched);

}  // namespace outrigger
