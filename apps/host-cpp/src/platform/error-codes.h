#pragma once

#include <cstdint>
#include <string>

namespace outrigger {

// The error codes that library code leaves on its thread.
struct ErrorCodes {
  // The `errno` of the library's C runtime, which on Windows need not be the host's.
  int error_number = 0;
  // What Windows' `GetLastError` gives. It is 0 on other systems.
  uint32_t last_error = 0;
};

// Both must run right beside the library's code, since nearly any system call changes the codes.
ErrorCodes ReadErrorCodes();
void WriteErrorCodes(ErrorCodes codes);

// The system's text for a Windows error code or an `HRESULT`. Empty if it has none.
std::string DescribeWindowsError(uint32_t code);

}  // namespace outrigger
