#pragma once

#include <cstdint>
#include <functional>

namespace outrigger {

// Starts a detached thread with a stack that is large enough for any library. A stack overflow on
// it is reported like any other crash. Returns false if the system refuses another thread.
bool StartLibraryThread(std::function<void()> body);

// Gives the calling thread a name that debuggers show. It may have at most 15 characters.
void NameThread(const char* name);

// Whether an address lies in the calling thread's own stack, as opposed to one that a library has made.
bool IsOnOwnStack(const void* address);

// Sleeps for about one millisecond. Unlike the standard functions, it is safe in a crash handler.
void SleepOneMillisecond();

// How many processors the calling thread is allowed to run on.
size_t UsableProcessors();

// Tells the processor that the calling thread is spinning. It does not give up the thread's time slice.
inline void PauseProcessor() {
#ifdef __aarch64__
  asm volatile("isb");
#else
  __builtin_ia32_pause();
#endif
}

// A pointer of which each thread has its own. Unlike a `thread_local` variable, it may still be used
// while the thread's destructors run, and libraries do call back from there.
class ThreadLocalPointer {
 public:
  // When a thread ends, `destroy` is called with its pointer, unless that is null.
  explicit ThreadLocalPointer(void (*destroy)(void*));

  [[nodiscard]] void* get() const;
  void set(void* pointer) const;

 private:
  uintptr_t key_;
  void (*destroy_)(void*);
};

}  // namespace outrigger
