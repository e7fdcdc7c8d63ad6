#include "platform/windows/inherited-streams.h"

#include "platform/windows/win32.h"

// These need windows.h before them.
#include <fcntl.h>
#include <io.h>

#include <cstdint>
#include <cstring>

namespace outrigger {

namespace {

// Opens a new descriptor on a copy of the handle that is stored, in 64 bits, at this address.
int OpenCopyOfListedHandle(const BYTE* entry) {
  // The low half comes first, and is the whole handle.
  HANDLE listed = nullptr;
  std::memcpy(&listed, entry, sizeof listed);
  HANDLE copy = INVALID_HANDLE_VALUE;
  DuplicateHandle(GetCurrentProcess(), listed, GetCurrentProcess(), &copy, 0, TRUE, DUPLICATE_SAME_ACCESS);
  return _open_osfhandle(reinterpret_cast<intptr_t>(copy), _O_TEXT);
}

void MoveToStandardStream(int descriptor, int standard_descriptor, DWORD which) {
  _dup2(descriptor, standard_descriptor);
  _close(descriptor);
  SetStdHandle(which, reinterpret_cast<HANDLE>(_get_osfhandle(standard_descriptor)));
}

}  // namespace

void RepairInheritedStreams() {
  // The list is a count, then a byte of flags for each descriptor, and then a handle for each.
  STARTUPINFOW startup{};
  GetStartupInfoW(&startup);
  uint32_t count = 0;
  if (sizeof(HANDLE) == sizeof(uint64_t) || startup.lpReserved2 == nullptr || startup.cbReserved2 < sizeof count)
    return;
  std::memcpy(&count, startup.lpReserved2, sizeof count);
  const bool has_wide_handles = startup.cbReserved2 == sizeof count + uint64_t{count} * (1 + sizeof(uint64_t));
  if (count < 3 || !has_wide_handles) return;

  const BYTE* handles = startup.lpReserved2 + sizeof count + count;
  const int output = OpenCopyOfListedHandle(handles + sizeof(uint64_t));
  const int error = OpenCopyOfListedHandle(handles + 2 * sizeof(uint64_t));
  if (output < 0 || error < 0) return;
  // The two descriptors share one handle. Both are closed first, so that its number is not reused in between.
  _close(1);
  _close(2);
  MoveToStandardStream(output, 1, STD_OUTPUT_HANDLE);
  MoveToStandardStream(error, 2, STD_ERROR_HANDLE);

  // A C runtime that finds the list empty asks the system for the standard handles.
  std::memset(startup.lpReserved2, 0, sizeof count);
}

}  // namespace outrigger
