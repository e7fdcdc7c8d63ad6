#include "platform/error-codes.h"

#include <array>

#include "platform/windows/c-runtime.h"
#include "platform/windows/win32.h"

namespace outrigger {

ErrorCodes ReadErrorCodes() {
  ErrorCodes codes{0, GetLastError()};
  // The libraries of one binding may use several runtimes. All were cleared, so at most one has changed.
  for (const CRuntime& runtime : CRuntime::OfLibraries()) {
    if (codes.error_number == 0) codes.error_number = *runtime.error_number();
  }
  return codes;
}

void WriteErrorCodes(ErrorCodes codes) {
  for (const CRuntime& runtime : CRuntime::OfLibraries()) *runtime.error_number() = codes.error_number;
  SetLastError(codes.last_error);
}

std::string DescribeWindowsError(uint32_t code) {
  // An HRESULT of this form wraps an ordinary error code.
  if ((code & 0xFFFF0000U) == 0x80070000U) code &= 0xFFFFU;
  constexpr DWORD kFlags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
  std::array<wchar_t, 1024> buffer{};
  const DWORD length = FormatMessageW(kFlags, nullptr, code, 0, buffer.data(), buffer.size(), nullptr);
  std::string text = ToUtf8({buffer.data(), length});
  text.erase(text.find_last_not_of(". \r\n") + 1);
  return text;
}

}  // namespace outrigger
