#include "platform/thread.h"

#include <pthread.h>
#include <sched.h>

#include <bit>
#include <ctime>
#include <memory>
#include <tuple>

#include "platform/posix/signal-stack.h"

namespace outrigger {

namespace {

// Only the pages that are used cost memory.
constexpr size_t kStackSize = size_t{64} << 20U;

// The guard is wide, so that a function with large locals cannot step over it.
constexpr size_t kGuardSize = size_t{16} << 20U;

void* RunThreadBody(void* argument) {
  const std::unique_ptr<std::function<void()>> body(static_cast<std::function<void()>*>(argument));
  const SignalStack signal_stack;
  (*body)();
  return nullptr;
}

}  // namespace

bool StartLibraryThread(std::function<void()> body) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackSize);
  pthread_attr_setguardsize(&attributes, kGuardSize);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  auto owned = std::make_unique<std::function<void()>>(std::move(body));
  pthread_t thread{};
  const bool started = pthread_create(&thread, &attributes, RunThreadBody, owned.get()) == 0;
  pthread_attr_destroy(&attributes);
  // The new thread now owns its body.
  if (started) std::ignore = owned.release();
  return started;
}

void NameThread(const char* name) { pthread_setname_np(pthread_self(), name); }

bool IsOnOwnStack(const void* address) {
  static thread_local void* lowest = nullptr;
  static thread_local size_t size = 0;
  pthread_attr_t attributes;
  if (size == 0 && pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &lowest, &size);
    pthread_attr_destroy(&attributes);
  }
  return std::bit_cast<uintptr_t>(address) - std::bit_cast<uintptr_t>(lowest) < size;
}

void SleepOneMillisecond() {
  constexpr timespec kMillisecond{0, 1000000};
  nanosleep(&kMillisecond, nullptr);
}

size_t UsableProcessors() {
  cpu_set_t allowed;
  // This fails only on a machine that has more processors than the set holds.
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : CPU_SETSIZE;
}

ThreadLocalPointer::ThreadLocalPointer(void (*destroy)(void*)) : destroy_(destroy) {
  pthread_key_t key{};
  pthread_key_create(&key, destroy_);
  key_ = key;
}

void* ThreadLocalPointer::get() const { return pthread_getspecific(key_); }

void ThreadLocalPointer::set(void* pointer) const { pthread_setspecific(key_, pointer); }

}  // namespace outrigger
