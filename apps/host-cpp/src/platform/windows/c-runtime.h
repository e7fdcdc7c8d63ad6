#pragma once

#include <span>

#include "platform/windows/win32.h"

namespace outrigger {

// One of Windows' C runtimes. A process may hold several, each with its own heap, `errno` and standard
// streams. The host is linked to msvcrt.dll, and most DLLs to the Universal CRT.
struct CRuntime {
  // The runtime that a loaded DLL imports. Null if it has none, or has one linked into it.
  static HMODULE ImportedBy(HMODULE library);

  // Adds a library's runtime to `OfLibraries`, and configures it. Call it only while libraries load.
  static void Adopt(HMODULE module);

  // Makes a runtime fit for a host: it opens no dialog box, buffers no output, and reports an abort.
  static void Configure(HMODULE runtime);

  // The runtimes of the binding's libraries, in the order in which those were loaded.
  static std::span<const CRuntime> OfLibraries();

  HMODULE module;
  int* (*error_number)();
  void* (*allocate_zeroed)(size_t count, size_t size);
  void (*free)(void* memory);
};

}  // namespace outrigger
