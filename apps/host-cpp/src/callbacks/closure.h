#pragma once

#include <ffi.h>

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>

#include "library/call-plan.h"

namespace outrigger {

class Listener;

// A call that the library has made to one of the host's function pointers.
struct NativeCall {
  const CallPlan& plan;
  std::span<void*> arguments;
  // Zeroed, until a listener answers.
  void* result;
  // For an implementation.
  std::optional<uint32_t> member;
  // The function pointer.
  const void* function;
};

// A function pointer for the library. It is never freed, so it never dangles: without a listener it
// returns zero. To keep memory flat, one whose scope has ended is used again, but only after thousands
// of others, so that a library that calls it a little late still reaches nobody.
class Closure {
 public:
  // `plan` must live as long as the host.
  static Closure& Acquire(const CallPlan& plan, std::weak_ptr<Listener> listener, std::optional<uint32_t> member);
  // The library is known to be done with it.
  void Recycle();

  // Null unless `function` is a closure that has a listener.
  static std::shared_ptr<Listener> ListenerAt(const void* function);

  explicit Closure(const CallPlan& plan);

  [[nodiscard]] void* function() const { return function_; }

 private:
  static void Enter(ffi_cif* cif, void* result, void** pieces, void* closure) noexcept;

  const CallPlan& plan_;
  void* function_ = nullptr;
  std::mutex mutex_;
  std::weak_ptr<Listener> listener_;
  std::optional<uint32_t> member_;
};

}  // namespace outrigger
