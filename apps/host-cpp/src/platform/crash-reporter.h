#pragma once

#include <cstdint>

namespace outrigger {

// When the library crashes the host, prints a backtrace on standard error for the client to show.
class CrashReporter {
 public:
  // What the rest of the host does as it dies. Both must be safe in a signal handler.
  struct Hooks {
    // Lets the results of finished calls reach their clients. It also runs if the library calls `exit`.
    void (*flush)();
    // On Windows, tells the client the exception's code. A signal needs no telling.
    void (*announce_exception)(uint32_t code);
  };

  static void Install(Hooks hooks);

  // Says that the host is exiting anyway. A library thread that then faults, because its globals have
  // been destroyed, is not reported as a crash.
  static void ExpectExit();
};

}  // namespace outrigger
