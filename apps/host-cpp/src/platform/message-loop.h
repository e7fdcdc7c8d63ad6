#pragma once

#include <cstddef>
#include <memory>

namespace outrigger {

// Lets library threads be single-threaded COM apartments, which dispatch window messages while they
// wait for work. A DLL that uses windows, timers or apartment-threaded COM objects needs that.
class MessageLoop {
 public:
  // Null on a system that has no window messages.
  static std::unique_ptr<MessageLoop> Create();

  virtual ~MessageLoop() = default;

  // Makes the calling thread an apartment. Each thread calls it once, before it runs library code.
  virtual void EnterApartment() = 0;

  // Dispatches the calling thread's messages that have arrived.
  virtual void DispatchPending() = 0;

  // Returns when the calling thread has a message, or when `Wake` lets it go.
  virtual void Wait() = 0;

  // Lets this many waits return, now or when they begin. Any thread may call it.
  virtual void Wake(size_t count) = 0;
};

}  // namespace outrigger
