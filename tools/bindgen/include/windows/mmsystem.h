// The description of sound, and the codes that name a media format.
#pragma once

#include <windef.h>

#define WAVE_FORMAT_PCM 1
#define MAKEFOURCC(a, b, c, d) \
  ((DWORD)(BYTE)(a) | (DWORD)(BYTE)(b) << 8 | (DWORD)(BYTE)(c) << 16 | (DWORD)(BYTE)(d) << 24)

typedef DWORD FOURCC;
typedef UINT MMRESULT;

#pragma pack(push, 1)
typedef struct tWAVEFORMATEX {
  WORD wFormatTag, nChannels;
  DWORD nSamplesPerSec, nAvgBytesPerSec;
  WORD nBlockAlign, wBitsPerSample, cbSize;
} WAVEFORMATEX, *PWAVEFORMATEX, *LPWAVEFORMATEX;
#pragma pack(pop)
