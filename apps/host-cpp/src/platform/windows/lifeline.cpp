#include "platform/lifeline.h"

#include <array>
#include <mutex>
#include <thread>

#include "platform/windows/win32.h"

namespace outrigger {

namespace {

// The first event stays set for good. The second is reset by each wait that it ends.
HANDLE parent_gone = nullptr;
HANDLE stop_requested = nullptr;

BOOL WINAPI RequestStop(DWORD /*kind*/) { return SetEvent(stop_requested); }

BOOL WINAPI IgnoreInterrupt(DWORD kind) { return kind == CTRL_C_EVENT || kind == CTRL_BREAK_EVENT ? TRUE : FALSE; }

// Windows cannot wait for an anonymous pipe together with other things, so a thread reads it.
void WatchParent(StandardStream parent) {
  std::thread([parent] {
    while (!parent.Read(1).empty()) {
    }
    SetEvent(parent_gone);
  }).detach();
}

}  // namespace

Lifeline::Lifeline(std::optional<StandardStream> parent, bool ignores_interrupts) : parent_(parent) {
  parent_gone = CreateEventW(nullptr, TRUE, FALSE, nullptr);
  stop_requested = CreateEventW(nullptr, FALSE, FALSE, nullptr);
  SetConsoleCtrlHandler(ignores_interrupts ? IgnoreInterrupt : RequestStop, TRUE);
}

Lifeline::Event Lifeline::Wait(std::optional<std::chrono::milliseconds> timeout) const {
  // The pipe is not read before the first wait, since the contract comes through it too.
  static std::once_flag watching;
  if (parent_) std::call_once(watching, WatchParent, *parent_);

  const std::array<HANDLE, 2> events{parent_gone, stop_requested};
  const DWORD milliseconds = timeout ? static_cast<DWORD>(timeout->count()) : INFINITE;
  switch (WaitForMultipleObjects(events.size(), events.data(), FALSE, milliseconds)) {
    case WAIT_OBJECT_0: return Event::kParentGone;
    case WAIT_OBJECT_0 + 1: return Event::kStopSignal;
    default: return Event::kNone;
  }
}

}  // namespace outrigger
