#pragma once

namespace outrigger {

// A signal that is sent to the process, as a timer's is, goes to any thread that does not block it. In a
// C program that is a thread of the library's, so the host's own threads block them all. On Windows these
// functions do nothing.

// Blocks them on the calling thread, and on the threads that it starts. `main` calls it first.
void BlockProcessSignals();

// Lets the calling thread take them, as the process did when it started.
void AcceptProcessSignals();

// Does the same, and makes the calling thread the one that `ForwardToLibraryThread` reaches.
void BecomeLibraryMainThread();

// Sends a signal on to that thread. Returns false if there is none, or if it is the calling thread. It is
// safe in a signal handler.
bool ForwardToLibraryThread(int number);

}  // namespace outrigger
