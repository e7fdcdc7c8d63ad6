// Lets MinGW's headers be read as Microsoft's compiler would read them, for a DLL that it built.
#pragma once

// Microsoft's `time_t` has 64 bits on both processors.
#define __MINGW_USE_VC2005_COMPAT

// MinGW's compiler defines this itself.
#if defined(_M_IX86) && !defined(_X86_)
#define _X86_ 1
#endif

#include_next <_mingw.h>

// MinGW takes any compiler but GCC to know no attributes, and writes `__declspec` where only an
// attribute can stand.
#undef __attribute__
#undef __MINGW_ATTRIB_NORETURN
#undef __MINGW_ATTRIB_DEPRECATED
#undef __MINGW_ATTRIB_MALLOC
#define __MINGW_ATTRIB_NORETURN
#define __MINGW_ATTRIB_DEPRECATED __attribute__((deprecated))
#define __MINGW_ATTRIB_MALLOC

// This is the body of an inline function, which MinGW has only for GCC.
#define __buildmemorybarrier() \
  {}
