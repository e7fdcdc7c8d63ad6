#include "startup/lifeline.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <stdexcept>

#include "platform/files.h"
#include "values/memory.h"

namespace outrigger {

namespace {

std::atomic<int> signal_counter = -1;

void CountSignal(int /*number*/) { eventfd_write(signal_counter, 1); }

// Unlike SIG_IGN, a handler is not inherited by programs that the library runs.
void IgnoreSignal(int /*number*/) {}

}  // namespace

Lifeline::Lifeline(const Settings& settings) : watched_(settings.launched() || settings.supervised) {
  if (watched_ || settings.contract == "-") {
    input_ = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3);
    // An empty pipe, since an image may have no /dev/null.
    std::array<int, 2> ends{};
    if (pipe(ends.data()) == 0) {
      dup2(ends[0], STDIN_FILENO);
      for (const int end : ends) close(end);
    }
  }
  signal_counter = eventfd(0, EFD_CLOEXEC);
  std::signal(SIGTERM, CountSignal);
  std::signal(SIGPIPE, IgnoreSignal);
  for (const int number : {SIGINT, SIGHUP}) std::signal(number, settings.launched() ? IgnoreSignal : CountSignal);
}

std::string Lifeline::ReadContract() const {
  const std::string length = ReadUpTo(input_, sizeof(uint32_t));
  if (length.size() == sizeof(uint32_t)) {
    std::string contract = ReadUpTo(input_, Load<uint32_t>(length.data()));
    if (contract.size() == Load<uint32_t>(length.data())) return contract;
  }
  throw std::runtime_error("standard input ended before the contract did");
}

Lifeline::Event Lifeline::Wait(std::optional<std::chrono::milliseconds> most) const {
  std::array<pollfd, 2> sources{{{watched_ ? input_ : -1, POLLIN, 0}, {signal_counter, POLLIN, 0}}};
  if (poll(sources.data(), sources.size(), most ? static_cast<int>(most->count()) : -1) <= 0) return Event::kNone;
  if (sources[0].revents != 0 && ReadUpTo(input_, 1).empty()) return Event::kCut;
  eventfd_t count = 0;
  return sources[1].revents != 0 && eventfd_read(signal_counter, &count) == 0 ? Event::kSignalled : Event::kNone;
}

}  // namespace outrigger
