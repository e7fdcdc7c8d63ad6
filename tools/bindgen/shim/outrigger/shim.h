// All that generated C++ needs.
#ifndef OUTRIGGER_SHIM_H
#define OUTRIGGER_SHIM_H

#include "outrigger/callbacks.h"
#include "outrigger/containers.h"
#include "outrigger/objects.h"
#include "outrigger/stand-ins.h"

#endif
