#include "platform/signals.h"

#include <pthread.h>

#include <atomic>
#include <csignal>

namespace outrigger {

namespace {

std::atomic<pthread_t> library_main_thread{};

// The first call comes from `main`, before it blocks anything.
const sigset_t& InitialSignalMask() {
  static const sigset_t mask = [] {
    sigset_t current;
    pthread_sigmask(SIG_BLOCK, nullptr, &current);
    return current;
  }();
  return mask;
}

}  // namespace

void BlockProcessSignals() {
  InitialSignalMask();
  sigset_t blocked;
  sigfillset(&blocked);
  // A fault belongs to the thread that causes it. The rest stop and continue the process as a whole.
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGSYS, SIGTSTP, SIGCONT}) {
    sigdelset(&blocked, number);
  }
  pthread_sigmask(SIG_SETMASK, &blocked, nullptr);
}

void AcceptProcessSignals() { pthread_sigmask(SIG_SETMASK, &InitialSignalMask(), nullptr); }

void BecomeLibraryMainThread() {
  AcceptProcessSignals();
  library_main_thread = pthread_self();
}

bool ForwardToLibraryThread(int number) {
  const pthread_t thread = library_main_thread;
  return thread != pthread_t{} && pthread_equal(thread, pthread_self()) == 0 && pthread_kill(thread, number) == 0;
}

}  // namespace outrigger
