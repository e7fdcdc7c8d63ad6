#include "callbacks/closure.h"

#include <deque>
#include <unordered_map>

#include "callbacks/callback-failure.h"
#include "diagnostics/log.h"
#include "library/landing.h"
#include "platform/fork-guard.h"
#include "scheduling/jump-safe.h"
#include "values/failure.h"

namespace outrigger {

namespace {

// A closure is reused only when this many others of its signature have been recycled after it.
constexpr size_t kReuseDelay = 4096;

// Every closure that the host has made, for all clients.
struct ClosurePool {
  std::mutex mutex;
  std::deque<Closure> all;
  std::unordered_map<const void*, Closure*> by_function;
  std::unordered_map<const CallPlan*, std::deque<Closure*>> recycled;
};

// What the host holds while the library is in one call of a closure.
struct CallbackEntry {
  static constexpr bool kStartsCallback = true;

  // With a defaulted constructor, all of `scratch` would be zeroed for each call.
  CallbackEntry() : landing(std::exchange(Landing::innermost, nullptr)) {}
  CallbackEntry(const CallbackEntry&) = delete;
  CallbackEntry& operator=(const CallbackEntry&) = delete;
  ~CallbackEntry() { Landing::innermost = landing; }

  Landing* const landing;
  Scratch scratch;
  std::shared_ptr<ClosureTarget> target;
};

// The pool is never destroyed, because the library may call a closure while the host exits.
ClosurePool& Pool() {
  static auto* const pool = new ClosurePool;
  return *pool;
}

}  // namespace

Closure::Closure(const CallPlan& plan) : plan_(plan) {
  auto* closure = static_cast<ffi_closure*>(ffi_closure_alloc(sizeof(ffi_closure), &function_));
  if (closure == nullptr || ffi_prep_closure_loc(closure, plan.invoker.cif(), Enter, this, function_) != FFI_OK) {
    throw Failure(v1::ERROR_CODE_UNAVAILABLE, "the system refused executable memory for a callback");
  }
}

Closure& Closure::Acquire(const CallPlan& plan, std::weak_ptr<ClosureTarget> target, std::optional<uint32_t> member) {
  ClosurePool& pool = Pool();
  const std::lock_guard pool_lock(pool.mutex);
  std::deque<Closure*>& recycled = pool.recycled[&plan];
  Closure* closure = nullptr;
  if (recycled.size() > kReuseDelay) {
    closure = recycled.front();
    recycled.pop_front();
  } else {
    closure = &pool.all.emplace_back(plan);
    pool.by_function.emplace(closure->function_, closure);
  }
  const std::lock_guard lock(closure->mutex_);
  closure->target_ = std::move(target);
  closure->member_ = member;
  return *closure;
}

void Closure::Recycle() {
  const std::scoped_lock locks(Pool().mutex, mutex_);
  target_.reset();
  Pool().recycled[&plan_].push_back(this);
}

std::shared_ptr<ClosureTarget> Closure::TargetAt(const void* function) {
  ClosurePool& pool = Pool();
  const std::lock_guard pool_lock(pool.mutex);
  const auto found = pool.by_function.find(function);
  if (found == pool.by_function.end()) return nullptr;
  const std::lock_guard lock(found->second->mutex_);
  return found->second->target_.lock();
}

void Closure::Enter(ffi_cif* /*cif*/, void* result, void** pieces, void* closure) noexcept {
  // The library must not see the host's own changes to the thread's error codes.
  const ErrorCodes codes = ReadErrorCodes();
  if (!ForkGuard::IsChild()) JumpSafeNode::EndSkippedCallbacks();
  Closure& self = *static_cast<Closure*>(closure);
  if (!self.Answer(result, pieces) && self.plan_.signature.unwinds()) Landing::JumpIfInCall();
  WriteErrorCodes(codes);
}

bool Closure::Answer(void* result, void** pieces) {
  const CallPlan& plan = plan_;
  const JumpSafe<CallbackEntry> entry;
  Scratch& scratch = entry->scratch;
  std::shared_ptr<ClosureTarget>& target = entry->target;
  void* answer = Invoker::Allocate(scratch, &plan.result);
  std::optional<std::string> failure;
  if (!ForkGuard::IsChild()) {
    std::unique_lock lock(mutex_);
    target = target_.lock();
    const std::optional<uint32_t> member = member_;
    lock.unlock();
    try {
      if (target) {
        const std::span<void*> arguments = plan.invoker.Gather(pieces, scratch);
        failure = target->Invoke({plan, arguments, answer, member, function_});
      }
    } catch (const std::exception& error) {
      Log::Error(Concat("A callback failed in the host: ", error.what()));
      failure = error.what();
    }
  }
  if (failure) std::memset(answer, 0, plan.result.size);
  plan.invoker.Deliver(answer, pieces, result);
  const bool is_answered = std::exchange(target, nullptr) && !failure;
  CallbackFailure::Set(failure);
  return is_answered;
}

}  // namespace outrigger
