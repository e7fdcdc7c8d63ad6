#pragma once

#include <vector>

#include "callbacks/listener.h"

namespace outrigger {

// Stands behind a `ROLE_DESTRUCTOR` argument. It keeps the call's other arguments alive, and
// releases itself, and so them, when the library calls it.
class Destructor final : public Listener, public DestructorArgument {
 public:
  explicit Destructor(std::weak_ptr<ClientLink> client) : Listener(std::move(client), NewKey()) {}

  void* PointerFor(const CallPlan& plan) override { return Listener::PointerFor(plan); }

  void KeepUntilCalled(std::vector<Hold> holds) override {
    // With nothing to keep, it ends with the call. The library may still call it at any time.
    if (holds.empty()) return Abandon();
    holds_ = std::move(holds);
    Retain(RetainReason::kUntilCalled);
  }

  std::optional<std::string> Invoke(const NativeCall& /*call*/) override {
    Release(RetainReason::kUntilCalled);
    return std::nullopt;
  }

 private:
  std::vector<Hold> holds_;
};

}  // namespace outrigger
