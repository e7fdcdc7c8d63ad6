// The simple types of OLE Automation.
#pragma once

#include <winbase.h>

typedef WCHAR OLECHAR;
typedef OLECHAR *LPOLESTR, *BSTR;
typedef const OLECHAR* LPCOLESTR;
typedef BSTR* LPBSTR;
typedef unsigned char byte, boolean;
typedef double DOUBLE, DATE;
typedef short VARIANT_BOOL;
typedef unsigned short VARTYPE;
typedef LONG SCODE;

#define OLESTR(text) L##text
#define VARIANT_TRUE ((VARIANT_BOOL)-1)
#define VARIANT_FALSE ((VARIANT_BOOL)0)

typedef union tagCY {
  struct {
    ULONG Lo;
    LONG Hi;
  };
  LONGLONG int64;
} CY, CURRENCY;

typedef struct tagDEC {
  USHORT wReserved;
  BYTE scale, sign;
  ULONG Hi32;
  ULONGLONG Lo64;
} DECIMAL;
