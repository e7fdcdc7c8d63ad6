#include "platform/fork-guard.h"

#include <pthread.h>
#include <unistd.h>

#include <csignal>

namespace outrigger {

void ForkGuard::Install() {
  pthread_atfork(nullptr, nullptr, [] {
    child_ = true;
    for (const int number : {SIGINT, SIGHUP, SIGTERM, SIGPIPE}) std::signal(number, SIG_DFL);
  });
}

void ForkGuard::ExitIfChild() {
  if (IsChild()) _exit(0);
}

}  // namespace outrigger
