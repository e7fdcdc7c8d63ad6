#pragma once

#ifdef __cplusplus
#define EXTERN_C extern "C"
#else
#define EXTERN_C extern
#endif

#ifndef GUID_DEFINED
#define GUID_DEFINED
typedef struct _GUID {
#ifdef _WIN32
  unsigned long Data1;
#else
  unsigned int Data1;
#endif
  unsigned short Data2, Data3;
  unsigned char Data4[8];
} GUID;
#endif

typedef GUID *LPGUID, IID, *LPIID, CLSID, *LPCLSID, UUID;
typedef const GUID* LPCGUID;

#ifdef __cplusplus
#define REFGUID const GUID&
#else
#define REFGUID const GUID*
#endif
#define REFIID REFGUID
#define REFCLSID REFGUID
#define DECLSPEC_SELECTANY
#define DEFINE_GUID(name, ...) EXTERN_C const GUID name
