#pragma once

#include <span>
#include <string_view>

namespace outrigger {

// The `probe` command. Returns the exit code.
int Probe(std::span<const std::string_view> arguments);

}  // namespace outrigger
