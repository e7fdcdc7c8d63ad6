#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace outrigger {

// This host's operating system, as Node's `process.platform` names it.
std::string CurrentSystem();

// This host's processor, as Node's `process.arch` names it.
std::string CurrentArchitecture();

// The words that follow the program's name, in UTF-8. It takes what `main` was given.
std::vector<std::string> CommandLineArguments(int count, char** words);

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
