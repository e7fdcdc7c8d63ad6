// The types of sockets. Linux has its own, under the same names.
#pragma once

#include <windef.h>

#ifdef _WIN32
typedef unsigned char u_char;
typedef unsigned short u_short;
typedef unsigned int u_int;
typedef unsigned long u_long;
typedef UINT_PTR SOCKET;
typedef struct sockaddr SOCKADDR, *PSOCKADDR, *LPSOCKADDR;

struct timeval {
  long tv_sec, tv_usec;
};

#define INVALID_SOCKET ((SOCKET)~0)
#define SOCKET_ERROR (-1)
#endif
