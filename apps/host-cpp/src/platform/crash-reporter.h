#pragma once

#include <cstdint>

namespace outrigger {

// When the library crashes the host, prints a backtrace on standard error for the client to show.
class CrashReporter {
 public:
  // What the rest of the host does as it dies. All must be safe in a signal handler.
  struct Hooks {
    // Lets the results of finished calls reach their clients. It also runs if the library calls `exit`.
    void (*flush)();
    // On Windows, tells the client the exception's code. A signal needs no telling.
    void (*announce_exception)(uint32_t code);
    // Runs first, on the thread that touched memory which it may not. It returns true if it has made
    // the memory accessible, and the thread then goes on.
    bool (*on_bad_access)(const void* address);
  };

  static void Install(Hooks hooks);

  // Says that the host is exiting anyway. A library thread that then faults, because its globals have
  // been destroyed, is not reported as a crash.
  static void ExpectExit();
};

}  // namespace outrigger
