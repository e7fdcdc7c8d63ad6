#pragma once

#include "outrigger/v1/shim-abi.h"

namespace outrigger {

// The functions that the host offers to a C++ library's generated shim. With them the shim retains
// and releases callbacks, and learns why one failed.
const outrigger_host_api& HostApi();

}  // namespace outrigger
