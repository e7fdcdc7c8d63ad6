// The headers in this folder define the Windows types and macros that vendors' headers usually
// count on. They are read where neither the Windows SDK nor MinGW is installed, and for a Linux
// library whose header is written in the same style. They declare none of Windows's functions.
#pragma once

// Some headers test these to choose their Windows branch, which a Linux library must not take.
#ifdef _WIN32
#define _WINDOWS_
#define _INC_WINDOWS
#endif

#include <mmsystem.h>
#include <oleauto.h>
#include <stdarg.h>
#include <winbase.h>
#include <windef.h>
#include <winerror.h>
#include <wingdi.h>
#include <winsock.h>
#include <winuser.h>
