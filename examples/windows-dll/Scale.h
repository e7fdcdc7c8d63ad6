/* The SDK of a laboratory scale. */
#pragma once

#include <windows.h>

#ifdef SCALE_EXPORTS
#define SCALE_API __declspec(dllexport)
#else
#define SCALE_API __declspec(dllimport)
#endif

#define SCALE_MAX_NAME 32

DECLARE_HANDLE(HSCALE);

#pragma pack(push, 1)
typedef struct {
  BYTE bStable;
  double dGrams;
} SCALE_READING;
#pragma pack(pop)

typedef void(CALLBACK* SCALE_PROGRESS)(_In_ double dGrams);

/** Connects to the scale on a serial port, such as COM3. */
SCALE_API HRESULT WINAPI Scale_Open(_In_ LPCWSTR pszPort, _Out_ HSCALE* phScale);
SCALE_API void WINAPI Scale_Close(_In_ HSCALE hScale);
SCALE_API HRESULT WINAPI Scale_GetModel(_In_ HSCALE hScale, _Out_writes_z_(SCALE_MAX_NAME) LPWSTR pszModel);

/** Waits for the pan to settle, and reports each weight on the way. */
SCALE_API HRESULT WINAPI Scale_Weigh(_In_ HSCALE hScale, _In_opt_ SCALE_PROGRESS pfnProgress,
                                     _Out_ SCALE_READING* pReading);
