#include "platform/process.h"

#include <malloc.h>
#include <unistd.h>

#include <clocale>
#include <cstdio>
#include <cstdlib>

#include "platform/abi.h"
#include "platform/file.h"

namespace outrigger {

std::string CurrentSystem() { return "linux"; }

std::string CurrentArchitecture() { return CurrentAbi() == PlatformAbi::kAapcs64 ? "arm64" : "x64"; }

std::vector<std::string> CommandLineArguments(int count, char** words) { return {words + 1, words + count}; }

uint32_t CurrentProcessId() { return getpid(); }

uint64_t ResidentBytes() {
  // The file's second number is the count of resident pages.
  const std::string pages = ReadSettingFile("/proc/self/statm", "max-memory from");
  return std::stoull(pages.substr(pages.find(' '))) * sysconf(_SC_PAGESIZE);
}

void PrepareCRuntime() {
  // What the library prints would otherwise wait in a buffer, and be lost in a crash.
  setvbuf(stdout, nullptr, _IOLBF, 0);
  // Only the encoding follows the environment. The way that numbers are written does not.
  std::setlocale(LC_CTYPE, "");
#ifdef M_MMAP_THRESHOLD
  // By default, each chunk of a large value would get fresh pages. Their page faults cost more than
  // all the copies of the chunk, so the heap keeps and reuses blocks of that size.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
}

std::string ReadEnvironment(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  return value == nullptr ? "" : value;
}

void RemoveFromEnvironment(const std::string& name) { unsetenv(name.c_str()); }

void ExitAtOnce(int code) { _exit(code); }

}  // namespace outrigger
