#pragma once

#include <stddef.h>

typedef long _off_t, off_t;

#ifdef __MINGW32__
typedef ptrdiff_t ssize_t;
typedef long long off64_t;
#endif
