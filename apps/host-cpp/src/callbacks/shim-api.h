#pragma once

#include "outrigger/v1/shim-abi.h"

namespace outrigger {

// What the host offers to a generated shim.
const outrigger_host_api& HostApi();

}  // namespace outrigger
