#pragma once

namespace outrigger {

// A parent such as Node lists its child's file descriptors for the C runtime, with handles of its
// own width. A 32-bit C runtime misreads a 64-bit parent's list, and takes standard output for
// standard error. This puts both right, also for C runtimes that are loaded later. It must run
// before either stream is used.
void RepairInheritedStreams();

}  // namespace outrigger
