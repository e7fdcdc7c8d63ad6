#pragma once

#include <ffi.h>

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>

#include "library/call-plan.h"

namespace outrigger {

// A call that the library has made to one of the host's function pointers.
struct NativeCall {
  const CallPlan& plan;
  std::span<void*> arguments;
  // Where the result goes. It starts as zeros.
  void* result;
  // The virtual method that was called, if the pointer belongs to an implementation of a class.
  std::optional<uint32_t> member;
  // The function pointer that was called.
  const void* function;
};

// Receives the calls that the library makes to a closure.
class ClosureTarget {
 public:
  virtual ~ClosureTarget() = default;

  // Runs on whichever thread the library calls from. Returns the cause if the call failed.
  virtual std::optional<std::string> Invoke(const NativeCall& call) = 0;
};

// A function pointer for the library to call, made by libffi.
//
// A closure is never freed, so the pointer never dangles: once its target is gone, it returns zero.
// To bound memory, a recycled closure is used again, but only after thousands of others. So a
// library that calls it a little too late still reaches no target.
class Closure {
 public:
  // Returns a closure that calls `target`. `plan` must live as long as the host.
  static Closure& Acquire(const CallPlan& plan, std::weak_ptr<ClosureTarget> target, std::optional<uint32_t> member);
  // Returns this closure to the pool. The library must be known to have finished with it.
  void Recycle();

  // Returns the target behind a function pointer, or null if it is not a closure that has one.
  static std::shared_ptr<ClosureTarget> TargetAt(const void* function);

  // Only the pool calls this. Use `Acquire`.
  explicit Closure(const CallPlan& plan);

  [[nodiscard]] void* function() const { return function_; }

 private:
  // libffi calls this when the library calls the function pointer.
  static void Enter(ffi_cif* cif, void* result, void** pieces, void* closure) noexcept;
  // Returns false if there is no target, or if it failed.
  bool Answer(void* result, void** pieces);

  const CallPlan& plan_;
  void* function_ = nullptr;
  std::mutex mutex_;
  std::weak_ptr<ClosureTarget> target_;
  std::optional<uint32_t> member_;
};

}  // namespace outrigger
