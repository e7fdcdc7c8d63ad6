#include "platform/process.h"

#include "platform/windows/win32.h"

// These need windows.h before them.
#include <psapi.h>
#include <shellapi.h>

#include <cstdlib>
#include <span>
#include <stdexcept>

#include "platform/fork-guard.h"
#include "platform/windows/inherited-streams.h"

namespace outrigger {

std::string CurrentSystem() { return "win32"; }

std::string CurrentArchitecture() { return sizeof(void*) == 4 ? "ia32" : "x64"; }

// What `main` is given is in the ANSI code page, which cannot hold every path.
std::vector<std::string> CommandLineArguments(int /*count*/, char** /*words*/) {
  int count = 0;
  wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> arguments;
  for (const wchar_t* word : std::span(words, count).subspan(1)) arguments.push_back(ToUtf8(word));
  LocalFree(words);
  return arguments;
}

uint32_t CurrentProcessId() { return GetCurrentProcessId(); }

uint64_t ResidentBytes() {
  PROCESS_MEMORY_COUNTERS counters{};
  if (GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters) == FALSE) {
    throw std::runtime_error("the system does not say how much memory the host uses, so --max-memory cannot work");
  }
  return counters.WorkingSetSize;
}

void PrepareCRuntime() {
  RepairInheritedStreams();
  // Nobody is there to close a dialog box about a missing DLL, an empty drive or a crash.
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
}

std::string ReadEnvironment(const std::string& name) {
  const wchar_t* value = _wgetenv(ToWide(name).c_str());
  return value == nullptr ? "" : ToUtf8(value);
}

// This changes both the C runtime's copy of the environment and the system's.
void RemoveFromEnvironment(const std::string& name) { _wputenv(ToWide(name + "=").c_str()); }

void ExitAtOnce(int code) {
  TerminateProcess(GetCurrentProcess(), code);
  _exit(code);
}

// Windows has no `fork`, so there is never a child to guard against.
void ForkGuard::Install() {}

}  // namespace outrigger
