#include "platform/lifeline.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>

#include "platform/signals.h"

namespace outrigger {

namespace {

// An eventfd, which turns a signal into something that `poll` can wait for.
std::atomic<int> signal_counter = -1;

// The signals by which the host itself is told to stop.
constexpr std::array kStopSignals{SIGTERM, SIGINT, SIGHUP};

std::atomic<bool> ignores_interrupt_signals = false;

void OnStopSignal(int number, siginfo_t* details, void* /*context*/) {
  // One that the library sends to its own process is the library's, which may be waiting for it.
  if (details->si_pid == getpid() && ForwardToLibraryThread(number)) return;
  if (number == SIGTERM || !ignores_interrupt_signals) eventfd_write(signal_counter, 1);
}

// Unlike SIG_IGN, a handler is not inherited by programs that the library runs.
void IgnoreSignal(int /*number*/) {}

}  // namespace

Lifeline::Lifeline(std::optional<StandardStream> parent, bool ignores_interrupts) : parent_(parent) {
  signal_counter = eventfd(0, EFD_CLOEXEC);
  ignores_interrupt_signals = ignores_interrupts;
  std::signal(SIGPIPE, IgnoreSignal);
  struct sigaction action {};
  action.sa_sigaction = OnStopSignal;
  action.sa_flags = SA_RESTART | SA_SIGINFO;
  for (const int number : kStopSignals) sigaction(number, &action, nullptr);
}

Lifeline::Event Lifeline::Wait(std::optional<std::chrono::milliseconds> timeout) const {
  // This thread takes the stop signals, so that they interrupt none of the library's system calls.
  sigset_t stop_signals;
  sigemptyset(&stop_signals);
  for (const int number : kStopSignals) sigaddset(&stop_signals, number);
  pthread_sigmask(SIG_UNBLOCK, &stop_signals, nullptr);

  // `poll` skips a negative descriptor, and takes a negative timeout as none.
  const int pipe = parent_ ? static_cast<int>(parent_->handle()) : -1;
  const int milliseconds = timeout ? static_cast<int>(timeout->count()) : -1;
  std::array<pollfd, 2> sources{{{pipe, POLLIN, 0}, {signal_counter, POLLIN, 0}}};
  if (poll(sources.data(), sources.size(), milliseconds) <= 0) return Event::kNone;

  if (sources[0].revents != 0 && parent_->Read(1).empty()) return Event::kParentGone;
  eventfd_t count = 0;
  if (sources[1].revents != 0 && eventfd_read(signal_counter, &count) == 0) return Event::kStopSignal;
  return Event::kNone;
}

}  // namespace outrigger
