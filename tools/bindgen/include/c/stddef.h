// The standard headers in this folder stand in for a Windows compiler's. They have the types and
// the constants that a library's header may use, and few functions.
#pragma once

#include <sal.h>

typedef __SIZE_TYPE__ size_t;
typedef __PTRDIFF_TYPE__ ptrdiff_t;
typedef __INTPTR_TYPE__ intptr_t;
typedef __UINTPTR_TYPE__ uintptr_t;
typedef int errno_t;
typedef size_t rsize_t;
typedef unsigned short wint_t;
typedef __builtin_va_list va_list;

typedef long __time32_t;
typedef long long __time64_t;
#if defined(_USE_32BIT_TIME_T) || (defined(__MINGW32__) && !defined(_WIN64) && !defined(_UCRT))
typedef __time32_t time_t;
#else
typedef __time64_t time_t;
#endif

#ifndef __cplusplus
typedef unsigned short wchar_t;
#endif
#ifndef _WCHAR_T_DEFINED
#define _WCHAR_T_DEFINED
#endif

#ifndef NULL
#ifdef __cplusplus
#define NULL 0
#else
#define NULL ((void*)0)
#endif
#endif

#define offsetof(type, field) __builtin_offsetof(type, field)
