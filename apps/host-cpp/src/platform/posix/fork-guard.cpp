#include "platform/fork-guard.h"

#include <pthread.h>

#include <csignal>

namespace outrigger {

void ForkGuard::Install() {
  pthread_atfork(nullptr, nullptr, [] {
    child_ = true;
    // The host's handlers for these would signal the parent's lifeline, or keep the child alive.
    for (const int number : {SIGINT, SIGHUP, SIGTERM, SIGPIPE}) std::signal(number, SIG_DFL);
  });
}

}  // namespace outrigger
