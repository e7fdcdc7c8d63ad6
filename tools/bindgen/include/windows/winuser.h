// Window messages, by which some libraries report events.
#pragma once

#include <windef.h>

#define WM_USER 0x0400
#define WM_APP 0x8000

typedef LRESULT(CALLBACK* WNDPROC)(HWND, UINT, WPARAM, LPARAM);

typedef struct tagMSG {
  HWND hwnd;
  UINT message;
  WPARAM wParam;
  LPARAM lParam;
  DWORD time;
  POINT pt;
} MSG, *PMSG, *LPMSG;
