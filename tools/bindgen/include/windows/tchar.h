// The C library's name for a character that is wide or narrow, as `_UNICODE` says.
#pragma once

#include <stddef.h>

#ifdef _UNICODE
typedef wchar_t _TCHAR, TCHAR;
#define __T(text) L##text
#else
typedef char _TCHAR;
#ifndef UNICODE
typedef char TCHAR;
#endif
#define __T(text) text
#endif

#define _T(text) __T(text)
#define _TEXT(text) __T(text)
