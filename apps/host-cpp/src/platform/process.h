#pragma once

#include <cstdint>
#include <string>

namespace outrigger {

// The rules by which functions take and return values on this system and processor.
enum class PlatformAbi : uint8_t { kSystemV, kAapcs64 };
PlatformAbi CurrentAbi();

// This host's processor, as Node's `process.arch` names it.
std::string CurrentArchitecture();

uint32_t CurrentProcessId();

// How much physical memory the host uses. Throws `std::runtime_error` if the system does not say.
uint64_t ResidentBytes();

// Sets up the C runtime as the `main` of a program that links the library would.
void PrepareCRuntime();

// The value of an environment variable, or empty if it is not set.
std::string ReadEnvironment(const std::string& name);

// Hides an environment variable from the library. No other thread may be running.
void RemoveFromEnvironment(const std::string& name);

// Ends the host without running exit handlers or destructors, which could hang or crash.
[[noreturn]] void ExitAtOnce(int code);

}  // namespace outrigger
