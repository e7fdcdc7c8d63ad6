#include "callbacks/listener.h"

namespace outrigger {

uint64_t Listener::NewKey() {
  static std::atomic<uint64_t> next = kFirstOtherKey;
  return next++;
}

Listener::~Listener() {
  if (abandoned_) return;
  for (const Pointer& pointer : pointers_) pointer.closure->Recycle();
}

void Listener::Retain(RetainReason reason) {
  if (const auto link = client()) link->retention_table().Retain(key_, shared_from_this(), reason);
}

void Listener::Release(RetainReason reason) {
  if (const auto link = client()) link->retention_table().Release(key_, reason);
}

void* Listener::PointerForMethod(const CallPlan& plan, std::optional<uint32_t> member) {
  const std::lock_guard lock(mutex_);
  for (const Pointer& pointer : pointers_) {
    if (pointer.member == member && pointer.plan->IsAlike(plan)) return pointer.closure->function();
  }
  pointers_.push_back({&plan, member, &Closure::Acquire(plan, weak_from_this(), member)});
  return pointers_.back().closure->function();
}

}  // namespace outrigger
