#pragma once

#include <cstddef>
#include <string>

namespace outrigger {

// The longest path that a Unix socket may have, in bytes.
inline constexpr size_t kLongestSocketPath = 107;

// The first numeric address of a host name. An IPv6 address comes in brackets. Throws
// `std::runtime_error` with the system's reason.
std::string ResolveHostName(const std::string& name);

// Whether a Unix socket's file is left over from a process that no longer listens on it.
bool IsStaleSocket(const std::string& path);

}  // namespace outrigger
