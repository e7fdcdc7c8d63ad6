#include "platform/lifeline.h"

#include <poll.h>
#include <sys/eventfd.h>

#include <array>
#include <atomic>
#include <csignal>

namespace outrigger {

namespace {

// An eventfd, which turns a signal into something that `poll` can wait for.
std::atomic<int> signal_counter = -1;

void CountSignal(int /*number*/) { eventfd_write(signal_counter, 1); }

// Unlike SIG_IGN, a handler is not inherited by programs that the library runs.
void IgnoreSignal(int /*number*/) {}

}  // namespace

Lifeline::Lifeline(std::optional<StandardStream> parent, bool ignores_interrupts) : parent_(parent) {
  signal_counter = eventfd(0, EFD_CLOEXEC);
  std::signal(SIGTERM, CountSignal);
  std::signal(SIGPIPE, IgnoreSignal);
  for (const int number : {SIGINT, SIGHUP}) std::signal(number, ignores_interrupts ? IgnoreSignal : CountSignal);
}

Lifeline::Event Lifeline::Wait(std::optional<std::chrono::milliseconds> timeout) const {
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
