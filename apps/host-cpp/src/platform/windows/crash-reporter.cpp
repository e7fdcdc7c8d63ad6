#include "platform/crash-reporter.h"

#include <atomic>

#include "platform/process.h"
#include "platform/windows/backtrace.h"
#include "platform/windows/c-runtime.h"
#include "platform/windows/fatal-errors.h"

namespace outrigger {

namespace {

// How long a thread that has crashed waits for its report, before it ends the host without one.
constexpr DWORD kReportMilliseconds = 5000;

// The thread that crashed may have no stack left, so another one, which waits from the start, reports.
struct CrashState {
  CrashReporter::Hooks hooks{};
  HANDLE crashed = nullptr;
  DWORD reporter_id = 0;
  std::atomic<bool> exit_expected = false;
  std::atomic<bool> claimed = false;
  // These are written once, by the first thread that crashes.
  std::atomic<DWORD> code = 0;
  const CONTEXT* context = nullptr;
};

CrashState crash;

DWORD WINAPI ReportCrash(void* /*unused*/) {
  WaitForSingleObject(crash.crashed, INFINITE);
  crash.hooks.flush();
  crash.hooks.announce_exception(crash.code);
  PrintBacktrace(*crash.context);
  ExitAtOnce(static_cast<int>(crash.code));
}

[[noreturn]] void Die(DWORD code, const CONTEXT& context) {
  if (crash.exit_expected) ExitAtOnce(0);
  if (!crash.claimed.exchange(true)) {
    crash.code = code;
    crash.context = &context;
    SetEvent(crash.crashed);
  }
  // Walking a corrupt stack may make the reporter itself fault.
  if (GetCurrentThreadId() != crash.reporter_id) Sleep(kReportMilliseconds);
  ExitAtOnce(static_cast<int>(crash.code));
}

LONG WINAPI OnUnhandledException(EXCEPTION_POINTERS* exception) {
  const EXCEPTION_RECORD& record = *exception->ExceptionRecord;
  const bool is_bad_access = record.ExceptionCode == EXCEPTION_ACCESS_VIOLATION && record.NumberParameters >= 2;
  if (is_bad_access && crash.hooks.on_bad_access(std::bit_cast<void*>(record.ExceptionInformation[1]))) {
    return EXCEPTION_CONTINUE_EXECUTION;
  }
  Die(record.ExceptionCode, *exception->ContextRecord);
}

// The search for a handler walks the whole of the full stack before it reaches the filter above, which
// can take minutes under Wine. So an overflow is reported as soon as it is raised.
LONG WINAPI OnAnyException(EXCEPTION_POINTERS* exception) {
  if (exception->ExceptionRecord->ExceptionCode != EXCEPTION_STACK_OVERFLOW) return EXCEPTION_CONTINUE_SEARCH;
  return OnUnhandledException(exception);
}

}  // namespace

void OnAbortSignal(int /*number*/) {
  // Windows' STATUS_FATAL_APP_EXIT.
  constexpr DWORD kAbort = 0x40000015;
  CONTEXT context{};
  RtlCaptureContext(&context);
  Die(kAbort, context);
}

void FlushResults() { crash.hooks.flush(); }

void InstallExceptionFilter() { SetUnhandledExceptionFilter(OnUnhandledException); }

void CrashReporter::Install(Hooks hooks) {
  constexpr size_t kStackSize = size_t{256} << 10U;
  crash.hooks = hooks;
  crash.crashed = CreateEventW(nullptr, TRUE, FALSE, nullptr);
  CloseHandle(
      CreateThread(nullptr, kStackSize, ReportCrash, nullptr, STACK_SIZE_PARAM_IS_A_RESERVATION, &crash.reporter_id));
  InstallExceptionFilter();
  AddVectoredExceptionHandler(0, OnAnyException);
  CRuntime::Configure(GetModuleHandleW(L"msvcrt.dll"));
}

void CrashReporter::ExpectExit() { crash.exit_expected = true; }

}  // namespace outrigger
