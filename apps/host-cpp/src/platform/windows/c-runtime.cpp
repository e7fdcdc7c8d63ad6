#include "platform/windows/c-runtime.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>

#include "platform/windows/fatal-errors.h"
#include "platform/windows/pe-image.h"

namespace outrigger {

namespace {

// A fixed array, since other threads read it without a lock. Windows has fewer runtimes than this.
std::array<CRuntime, 16> adopted_runtimes;
std::atomic<size_t> adopted_count = 0;

// The file of the runtime that an import belongs to, or empty if it belongs to none.
std::string RuntimeFileOf(const std::string& import) {
  if (import.starts_with("api-ms-win-crt-")) return "ucrtbase.dll";
  return import.starts_with("ucrtbase") || import.starts_with("msvcr") ? import : "";
}

// The runtime's own `stdout`. The older ones export the array of streams, whose layout is msvcrt's.
FILE* StandardOutputOf(HMODULE runtime) {
  if (auto* stream_at = ExportOf<FILE*(unsigned)>(runtime, "__acrt_iob_func")) return stream_at(1);
  auto* streams = ExportOf<FILE>(runtime, "_iob");
  return streams == nullptr ? nullptr : streams + 1;
}

// Calls a function that only some runtimes have.
template <typename... Arguments>
void CallIfExported(HMODULE runtime, const char* name, Arguments... arguments) {
  if (auto* function = ExportOf<void(Arguments...)>(runtime, name)) function(arguments...);
}

int FlushAtExit() {
  FlushResults();
  return 0;
}

}  // namespace

HMODULE CRuntime::ImportedBy(HMODULE library) {
  for (const std::string& import : PeImage::OfModule(library).Imports()) {
    const std::string file = RuntimeFileOf(import);
    if (file.empty()) continue;
    if (HMODULE runtime = GetModuleHandleA(file.c_str())) return runtime;
  }
  return nullptr;
}

void CRuntime::Adopt(HMODULE module) {
  const CRuntime runtime{module, ExportOf<int*()>(module, "_errno"), ExportOf<void*(size_t, size_t)>(module, "calloc"),
                         ExportOf<void(void*)>(module, "free")};
  const bool is_complete =
      runtime.error_number != nullptr && runtime.allocate_zeroed != nullptr && runtime.free != nullptr;
  const bool is_known = std::ranges::count(OfLibraries(), module, &CRuntime::module) != 0;
  if (!is_complete || is_known || adopted_count == adopted_runtimes.size()) return;
  adopted_runtimes.at(adopted_count) = runtime;
  ++adopted_count;
  Configure(module);
}

void CRuntime::Configure(HMODULE runtime) {
  // A failed assertion and an abort write to standard error, in place of a message box.
  constexpr int kErrorsToStandardError = 1;
  constexpr unsigned kAbortMessageAndErrorReport = 3;
  CallIfExported(runtime, "_set_error_mode", kErrorsToStandardError);
  CallIfExported(runtime, "_set_abort_behavior", 0U, kAbortMessageAndErrorReport);
  CallIfExported(runtime, "signal", SIGABRT, OnAbortSignal);

  // What the library prints would otherwise be lost in a crash. Windows has no line buffering.
  if (FILE* output = StandardOutputOf(runtime)) {
    CallIfExported(runtime, "setvbuf", output, static_cast<char*>(nullptr), _IONBF, size_t{0});
  }

  // A library that calls `exit` runs only its own runtime's handlers.
  const bool is_universal = GetProcAddress(runtime, "_crt_atexit") != nullptr;
  CallIfExported(runtime, is_universal ? "_crt_atexit" : "_onexit", FlushAtExit);
}

std::span<const CRuntime> CRuntime::OfLibraries() { return {adopted_runtimes.data(), adopted_count}; }

}  // namespace outrigger
