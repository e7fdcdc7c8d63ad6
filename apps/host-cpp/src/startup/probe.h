#pragma once

#include <span>
#include <string_view>

namespace outrigger {

// The `probe` command, which a container runs as its health check. It asks the host that has the same
// settings whether it is serving, and returns the exit code.
int Probe(std::span<const std::string_view> arguments);

}  // namespace outrigger
