#pragma once

#include <filesystem>
#include <string>

#include "platform/windows/win32.h"

namespace outrigger {

// Windows says only that "the specified module could not be found", whichever file is at fault. These
// work out the cause, and give it with its remedy.

// What keeps this file itself from being loaded as the library. Empty if nothing does.
std::string FaultInDll(const std::filesystem::path& path);

// Why the system failed with this error to load a file in which `FaultInDll` found nothing.
std::string ExplainLoadError(const std::filesystem::path& path, DWORD error);

// Where the system would find a DLL by its bare name. Empty if it would not.
std::filesystem::path SearchForDll(const std::string& name);

}  // namespace outrigger
