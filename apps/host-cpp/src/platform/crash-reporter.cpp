#include "platform/crash-reporter.h"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>
#include <unwind.h>

#include <array>
#include <charconv>
#include <csignal>
#include <cstdlib>

#include "platform/fork-guard.h"
#include "platform/files.h"
#include "carriers/rpc/send-queue.h"
#include "values/memory.h"

namespace outrigger {

namespace {

std::atomic<bool> exit_expected = false;
std::atomic<bool> crash_reported = false;

void Say(std::string_view text) { WriteAll(STDERR_FILENO, text); }

void SayOffset(uintptr_t offset) {
  std::array<char, 16> digits{};
  Say("+0x");
  Say({digits.begin(), std::to_chars(digits.begin(), digits.end(), offset, 16).ptr});
}

struct Walk {
  bool past_handler = false;
  int frames_left = 64;
};

// The heap may be corrupt, so nothing here allocates.
_Unwind_Reason_Code SayFrame(_Unwind_Context* context, void* state) {
  Walk& walk = *static_cast<Walk*>(state);
  int interrupted = 0;
  const uintptr_t next = _Unwind_GetIPInfo(context, &interrupted);
  walk.past_handler = walk.past_handler || interrupted != 0;
  if (!walk.past_handler || next == 0) return _URC_NO_REASON;
  const void* address = Offset(nullptr, interrupted != 0 ? next : next - 1);
  Dl_info place{};
  dladdr(address, &place);
  if (place.dli_sname != nullptr) {
    Say(place.dli_sname);
    SayOffset(Distance(place.dli_saddr, address));
    Say(" in ");
  }
  Say(place.dli_fname == nullptr ? "?" : place.dli_fname);
  SayOffset(Distance(place.dli_fbase, address));
  Say("\n");
  return --walk.frames_left > 0 ? _URC_NO_REASON : _URC_END_OF_STACK;
}

void LetResultsOut() {
  if (!ForkGuard::IsChild()) SendQueue::AwaitAllSent();
}

void OnFatalSignal(int number) {
  if (exit_expected) _exit(0);
  if (!ForkGuard::IsChild()) {
    // Only the first thread reports. Should that one hang, the others still end the host.
    if (crash_reported.exchange(true)) sleep(2);
    LetResultsOut();
    // Walking a corrupt stack may fault again, which then ends the host by the same signal.
    std::signal(number, SIG_DFL);
    Say("outrigger: backtrace\n");
    Walk walk;
    _Unwind_Backtrace(SayFrame, &walk);
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void CrashReporter::Install() {
  struct sigaction action {};
  action.sa_handler = OnFatalSignal;
  action.sa_flags = SA_ONSTACK;
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP}) sigaction(number, &action, nullptr);
  std::atexit(LetResultsOut);
}

void CrashReporter::ExpectExit() { exit_expected = true; }

CrashReporter::SignalStack::SignalStack()
    : memory_(mmap(nullptr, kSize, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
  const stack_t stack{memory_, 0, kSize};
  if (memory_ != MAP_FAILED) sigaltstack(&stack, nullptr);
}

CrashReporter::SignalStack::~SignalStack() {
  const stack_t none{nullptr, SS_DISABLE, 0};
  sigaltstack(&none, nullptr);
  if (memory_ != MAP_FAILED) munmap(memory_, kSize);
}

}  // namespace outrigger
