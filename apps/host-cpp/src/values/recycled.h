#pragma once

#include <atomic>
#include <cstddef>
#include <new>

namespace outrigger {

// A base for a large object that is made and destroyed for every call. The memory of the last one that was
// destroyed goes to the next, since `malloc` is slow for anything over a kilobyte. `T` must be final.
template <typename T>
class Recycled {
 public:
// AddressSanitizer must see each object's end.
#ifndef __SANITIZE_ADDRESS__
  static void* operator new(size_t size) {
    void* memory = spare_.exchange(nullptr, std::memory_order_acquire);
    return memory != nullptr ? memory : ::operator new(size);
  }

  static void operator delete(void* memory) {
    if (void* older = spare_.exchange(memory, std::memory_order_acq_rel)) ::operator delete(older);
  }

 private:
  static inline std::atomic<void*> spare_ = nullptr;
#endif
};

}  // namespace outrigger
