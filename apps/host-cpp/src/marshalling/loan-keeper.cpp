#include "marshalling/loan-keeper.h"

#include <vector>

namespace outrigger {

void LoanKeeper::BeforeCall(DestructorArgument* destructor) {
  std::vector<Hold> held_by_destructor;
  for (const Loan& loan : loans_) {
    const v1::Scope scope = loan.lifetime.scope;
    if (scope == v1::SCOPE_CALL || scope == v1::SCOPE_OWNER || scope == v1::SCOPE_REPLACED) continue;
    const bool is_function = loan.function != nullptr;
    // A shim retains and releases the functions that the library holds.
    const bool shim_retains = scope == v1::SCOPE_LIBRARY && is_function && marshal_.library.shim() != nullptr;
    if (scope == v1::SCOPE_LIBRARY && destructor != nullptr) {
      held_by_destructor.push_back(loan.target.hold);
    } else if (scope == v1::SCOPE_ONCE && is_function) {
      loan.function->Retain(RetainReason::kUntilCalled);
    } else if (!shim_retains) {
      KeepUntilClientLeaves(loan);
    }
  }
  if (destructor != nullptr) destructor->KeepUntilCalled(std::move(held_by_destructor));
}

void LoanKeeper::AfterSuccess(uint32_t member, std::span<const Replacement> replacements, const PartyLookup& parties) {
  for (const Loan& loan : loans_) {
    if (loan.lifetime.scope != v1::SCOPE_OWNER) continue;
    if (const ObjectRef keeper = parties(*loan.lifetime.party)) {
      marshal_.objects.Keep(keeper.get(), loan.target);
    } else {
      KeepUntilClientLeaves(loan);
    }
  }
  for (const auto& [parameter, lifetime] : replacements) {
    std::vector<KeepAlive> targets;
    for (const Loan& loan : loans_) {
      if (loan.origin == parameter && loan.lifetime.scope == v1::SCOPE_REPLACED) targets.push_back(loan.target);
    }
    const ObjectRef keeper = parties(*lifetime.party);
    const KeepAliveKey key{keeper ? Numeric(keeper->address) : 0, member, parameter};
    marshal_.objects.Keep(keeper.get(), key, std::move(targets));
  }
}

void LoanKeeper::AfterFailure() {
  for (const Loan& loan : loans_) {
    if (loan.function != nullptr && loan.lifetime.scope == v1::SCOPE_ONCE) {
      loan.function->Release(RetainReason::kUntilCalled);
    }
  }
}

void LoanKeeper::KeepUntilClientLeaves(const Loan& loan) {
  if (loan.function != nullptr) return loan.function->Retain(RetainReason::kUntilClientLeaves);
  marshal_.objects.Keep(nullptr, loan.target);
}

}  // namespace outrigger
