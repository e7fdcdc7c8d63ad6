#pragma once

// The ways into the crash reporter that only Windows needs.

namespace outrigger {

// The handler for SIGABRT, which each C runtime raises by itself.
void OnAbortSignal(int number);

// Lets the results of finished calls reach their clients, before the library ends the process.
void FlushResults();

// Makes the crash reporter the filter for unhandled exceptions. A DLL may replace it while it loads.
void InstallExceptionFilter();

}  // namespace outrigger
