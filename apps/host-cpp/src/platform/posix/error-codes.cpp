#include "platform/error-codes.h"

#include <cerrno>

namespace outrigger {

ErrorCodes ReadErrorCodes() { return {errno, 0}; }

void WriteErrorCodes(ErrorCodes codes) { errno = codes.error_number; }

std::string DescribeWindowsError(uint32_t /*code*/) { return {}; }

}  // namespace outrigger
