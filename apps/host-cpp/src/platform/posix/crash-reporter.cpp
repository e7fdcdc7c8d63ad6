#include "platform/crash-reporter.h"

#include <dlfcn.h>
#include <unistd.h>
#include <unwind.h>

#include <array>
#include <atomic>
#include <bit>
#include <charconv>
#include <csignal>
#include <cstdlib>

#include "platform/file.h"
#include "platform/fork-guard.h"

namespace outrigger {

// The heap may be corrupt after a crash, so nothing in this file allocates.
namespace {

std::atomic<bool> exit_expected = false;
std::atomic<bool> crash_reported = false;
std::atomic<void (*)()> flush_results = nullptr;
std::atomic<bool (*)(const void*)> on_bad_access = nullptr;

void PrintText(std::string_view text) { StandardStream::Error().Write(text); }

void PrintOffset(const void* base, uintptr_t address) {
  std::array<char, 16> digits{};
  const uintptr_t offset = address - std::bit_cast<uintptr_t>(base);
  PrintText("+0x");
  PrintText({digits.begin(), std::to_chars(digits.begin(), digits.end(), offset, 16).ptr});
}

struct StackWalk {
  // The frames of the signal handler itself come first, and are left out.
  bool past_handler = false;
  int frames_left = 64;
};

// Prints one frame, as `symbol+0x1a in file+0x2b`.
_Unwind_Reason_Code PrintFrame(_Unwind_Context* context, void* state) {
  StackWalk& walk = *static_cast<StackWalk*>(state);
  int interrupted = 0;
  const uintptr_t resume_at = _Unwind_GetIPInfo(context, &interrupted);
  walk.past_handler = walk.past_handler || interrupted != 0;
  if (!walk.past_handler || resume_at == 0) return _URC_NO_REASON;

  // A caller resumes after its call instruction, which may already be in the next function.
  const uintptr_t address = interrupted != 0 ? resume_at : resume_at - 1;
  Dl_info location{};
  dladdr(std::bit_cast<void*>(address), &location);
  if (location.dli_sname != nullptr) {
    PrintText(location.dli_sname);
    PrintOffset(location.dli_saddr, address);
    PrintText(" in ");
  }
  PrintText(location.dli_fname == nullptr ? "?" : location.dli_fname);
  PrintOffset(location.dli_fbase, address);
  PrintText("\n");
  return --walk.frames_left > 0 ? _URC_NO_REASON : _URC_END_OF_STACK;
}

void FlushUnlessForked() {
  if (!ForkGuard::IsChild()) flush_results.load()();
}

void OnFatalSignal(int number, siginfo_t* details, void* /*context*/) {
  const bool is_bad_access = number == SIGSEGV && details->si_code == SEGV_ACCERR;
  if (is_bad_access && !ForkGuard::IsChild() && on_bad_access.load()(details->si_addr)) return;
  if (exit_expected) _exit(0);
  if (!ForkGuard::IsChild()) {
    // The first thread that crashes gets time to report. Should it hang, the others still end the host.
    if (crash_reported.exchange(true)) sleep(2);
    FlushUnlessForked();
    // Walking a corrupt stack may fault again, which then ends the host by the same signal.
    std::signal(number, SIG_DFL);
    PrintText("outrigger: backtrace\n");
    StackWalk walk;
    _Unwind_Backtrace(PrintFrame, &walk);
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void CrashReporter::Install(Hooks hooks) {
  flush_results = hooks.flush;
  on_bad_access = hooks.on_bad_access;
  struct sigaction action {};
  action.sa_sigaction = OnFatalSignal;
  action.sa_flags = SA_ONSTACK | SA_SIGINFO;
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP}) sigaction(number, &action, nullptr);
  std::atexit(FlushUnlessForked);
}

void CrashReporter::ExpectExit() { exit_expected = true; }

}  // namespace outrigger
