// The arrays and the variants of OLE Automation. A COM object is an opaque handle here.
#pragma once

#include <wtypes.h>

typedef struct IUnknown IUnknown, *LPUNKNOWN;
typedef struct IDispatch IDispatch, *LPDISPATCH;
typedef struct IStream IStream, *LPSTREAM;

typedef struct tagSAFEARRAYBOUND {
  ULONG cElements;
  LONG lLbound;
} SAFEARRAYBOUND;

typedef struct tagSAFEARRAY {
  USHORT cDims, fFeatures;
  ULONG cbElements, cLocks;
  PVOID pvData;
  SAFEARRAYBOUND rgsabound[1];
} SAFEARRAY, *LPSAFEARRAY;

typedef struct tagVARIANT {
  VARTYPE vt;
  WORD wReserved1, wReserved2, wReserved3;
  union {
    LONGLONG llVal;
    LONG lVal;
    BYTE bVal;
    SHORT iVal;
    FLOAT fltVal;
    DOUBLE dblVal;
    VARIANT_BOOL boolVal;
    SCODE scode;
    CY cyVal;
    DATE date;
    BSTR bstrVal;
    IUnknown* punkVal;
    IDispatch* pdispVal;
    SAFEARRAY* parray;
    PVOID byref;
    USHORT uiVal;
    ULONG ulVal;
    ULONGLONG ullVal;
    INT intVal;
    UINT uintVal;
    struct {
      PVOID pvRecord;
      struct IRecordInfo* pRecInfo;
    };
  };
} VARIANT, *LPVARIANT, VARIANTARG;
