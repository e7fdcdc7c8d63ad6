#pragma once

#include <atomic>

namespace outrigger {

// A client's incoming messages, where a thread that waits for work can fetch them itself. That saves
// the time that it takes to wake one thread to read them, and another to run them.
//
// Any thread may call any method. Each may post jobs, so the caller must hold no queue's lock.
class Inbox {
 public:
  virtual ~Inbox() = default;

  // Routes the messages that have arrived.
  virtual void Read() = 0;

  // Does the same, and then spins for more until `has_work` is set. It gives up after a short time.
  virtual void Poll(const std::atomic<bool>& has_work) = 0;

  // Says whether the only library thread is at work, and will come back here before it sleeps. While it
  // is, the client does not wake the host for calls that would wait for that thread anyway.
  virtual void SetBusy(bool busy) = 0;
};

// While one lives, its thread is routing messages, and so must not run library code.
class RoutingScope {
 public:
  RoutingScope() { ++depth_; }
  RoutingScope(const RoutingScope&) = delete;
  RoutingScope& operator=(const RoutingScope&) = delete;
  ~RoutingScope() { --depth_; }

  static bool IsActive() { return depth_ > 0; }

 private:
  static inline thread_local int depth_ = 0;
};

}  // namespace outrigger
