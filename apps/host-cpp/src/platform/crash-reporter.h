#pragma once

namespace outrigger {

// When the library crashes the host, prints a backtrace on standard error for the client to show.
class CrashReporter {
 public:
  // `flush` runs before the host dies, and also if the library calls `exit`. It lets the results of
  // finished calls reach their clients, and must be safe in a signal handler.
  static void Install(void (*flush)());

  // Says that the host is exiting anyway. A library thread that then faults, because its globals have
  // been destroyed, is not reported as a crash.
  static void ExpectExit();
};

}  // namespace outrigger
