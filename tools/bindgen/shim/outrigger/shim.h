// The one header that a generated C++ shim includes. A shim wraps a C++ library in C functions, so
// that the native host only ever uses the C ABI. Start with values.h, which explains codecs.
#ifndef OUTRIGGER_SHIM_H
#define OUTRIGGER_SHIM_H

#include "outrigger/callbacks.h"
#include "outrigger/containers.h"
#include "outrigger/objects.h"
#include "outrigger/stand-ins.h"

#endif
