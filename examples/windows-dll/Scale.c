/* A pretend scale, which is on COM3 and always has 250 g on its pan. */
#include "Scale.h"

#include <stdlib.h>
#include <wchar.h>

typedef struct {
  double grams;
} Scale;

HRESULT WINAPI Scale_Open(LPCWSTR pszPort, HSCALE* phScale) {
  if (wcscmp(pszPort, L"COM3") != 0) return HRESULT_FROM_WIN32(ERROR_FILE_NOT_FOUND);
  Scale* scale = malloc(sizeof *scale);
  if (!scale) return E_OUTOFMEMORY;
  scale->grams = 250;
  *phScale = (HSCALE)scale;
  return S_OK;
}

void WINAPI Scale_Close(HSCALE hScale) { free(hScale); }

HRESULT WINAPI Scale_GetModel(HSCALE hScale, LPWSTR pszModel) {
  if (!hScale) return E_HANDLE;
  wcscpy(pszModel, L"Präzision 3000");
  return S_OK;
}

HRESULT WINAPI Scale_Weigh(HSCALE hScale, SCALE_PROGRESS pfnProgress, SCALE_READING* pReading) {
  if (!hScale) return E_HANDLE;
  const double grams = ((Scale*)hScale)->grams;
  for (double swing = 16; pfnProgress && swing >= 1; swing /= 4) pfnProgress(grams + swing);
  pReading->bStable = TRUE;
  pReading->dGrams = grams;
  return S_OK;
}
