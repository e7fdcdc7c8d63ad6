// The basic types: numbers, text and handles.
#pragma once

#include <basetsd.h>
#include <guiddef.h>
#include <sal.h>

#ifdef _WIN32
#define _WINNT_
#define _WINDEF_
#define BASETYPES
#define WINAPI __stdcall
#define WINAPIV __cdecl
#define DECLSPEC_IMPORT __declspec(dllimport)
#define DECLSPEC_ALIGN(bytes) __attribute__((aligned(bytes)))
typedef long LONG;
typedef unsigned long ULONG, DWORD;
#else
// Linux has one calling convention. Its `long` has 64 bits, and these types have 32 everywhere.
#define WINAPI
#define WINAPIV
#define DECLSPEC_IMPORT
#define DECLSPEC_ALIGN(bytes) __attribute__((aligned(bytes)))
typedef int LONG;
typedef unsigned int ULONG, DWORD;
#endif

#define CALLBACK WINAPI
#define APIENTRY WINAPI
#define PASCAL WINAPI
#define pascal WINAPI
#define NTAPI WINAPI
#define STDAPICALLTYPE WINAPI
#define STDMETHODCALLTYPE WINAPI
#define STDAPIVCALLTYPE WINAPIV
#define CDECL
#define STDAPI EXTERN_C HRESULT STDAPICALLTYPE
#define STDAPI_(type) EXTERN_C type STDAPICALLTYPE
#define WINBASEAPI DECLSPEC_IMPORT
#define DECLSPEC_NORETURN
#define DECLSPEC_NOTHROW
#define DECLSPEC_DEPRECATED __attribute__((deprecated))
#define FORCEINLINE __forceinline
#define UNALIGNED
#define CONST const
#define VOID void
#define IN
#define OUT
#define OPTIONAL
#define FAR
#define NEAR
#define far
#define near
#define DUMMYUNIONNAME
#define DUMMYSTRUCTNAME

#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif
#define ANYSIZE_ARRAY 1
#define MAXBYTE 0xFF
#define MAXWORD 0xFFFF
#define MAXDWORD 0xFFFFFFFF
#define MAXLONG 0x7FFFFFFF
#define GENERIC_READ 0x80000000
#define GENERIC_WRITE 0x40000000
#define UNREFERENCED_PARAMETER(name) ((void)(name))
#define FIELD_OFFSET(type, field) ((LONG)offsetof(type, field))
#define C_ASSERT(condition) typedef char __C_ASSERT__[(condition) ? 1 : -1]
#define DEFINE_ENUM_FLAG_OPERATORS(type)

typedef char CHAR, CCHAR;
typedef unsigned char UCHAR, *PUCHAR, BYTE, *PBYTE, *LPBYTE;
typedef BYTE BOOLEAN, *PBOOLEAN;
typedef short SHORT, *PSHORT;
typedef unsigned short USHORT, *PUSHORT, WORD, *PWORD, *LPWORD;
typedef int INT, *PINT, *LPINT, BOOL;
typedef BOOL *PBOOL, *LPBOOL;
typedef unsigned int UINT, *PUINT, *LPUINT;
typedef LONG *PLONG, *LPLONG, HRESULT;
typedef ULONG* PULONG;
typedef DWORD *PDWORD, *LPDWORD, LCID, ACCESS_MASK;
typedef WORD LANGID;
typedef long long LONGLONG, *PLONGLONG;
typedef unsigned long long ULONGLONG, *PULONGLONG, DWORDLONG, *PDWORDLONG;
typedef float FLOAT, *PFLOAT;
typedef void *PVOID, *LPVOID;
typedef const void* LPCVOID;

typedef wchar_t WCHAR;
typedef CHAR *PCHAR, *PCH, *LPCH, *PSTR, *LPSTR, *PSZ;
typedef const CHAR *PCCH, *LPCCH, *PCSTR, *LPCSTR;
typedef WCHAR *PWCHAR, *PWCH, *LPWCH, *PWSTR, *LPWSTR;
typedef const WCHAR *PCWCH, *LPCWCH, *PCWSTR, *LPCWSTR;

#ifdef UNICODE
typedef WCHAR TCHAR;
#define __TEXT(text) L##text
#else
typedef char TCHAR;
#define __TEXT(text) text
#endif
typedef TCHAR *PTCHAR, *PTSTR, *LPTSTR;
typedef const TCHAR *PCTSTR, *LPCTSTR;
#define TEXT(text) __TEXT(text)

typedef void* HANDLE;
typedef HANDLE *PHANDLE, *LPHANDLE;
#define DECLARE_HANDLE(name) typedef struct name##__* name

typedef union _LARGE_INTEGER {
  struct {
    DWORD LowPart;
    LONG HighPart;
  };
  struct {
    DWORD LowPart;
    LONG HighPart;
  } u;
  LONGLONG QuadPart;
} LARGE_INTEGER, *PLARGE_INTEGER;

typedef union _ULARGE_INTEGER {
  struct {
    DWORD LowPart, HighPart;
  };
  struct {
    DWORD LowPart, HighPart;
  } u;
  ULONGLONG QuadPart;
} ULARGE_INTEGER, *PULARGE_INTEGER;

typedef struct _LUID {
  DWORD LowPart;
  LONG HighPart;
} LUID, *PLUID;

typedef struct _LIST_ENTRY {
  struct _LIST_ENTRY *Flink, *Blink;
} LIST_ENTRY, *PLIST_ENTRY;
