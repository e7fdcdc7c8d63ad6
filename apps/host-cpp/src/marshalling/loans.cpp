#include "marshalling/loans.h"

namespace outrigger {

void Loans::Begin(const std::shared_ptr<Destructor>& destructor) {
  for (const Loan& loan : loans_) {
    const v1::Scope scope = loan.term.scope;
    if (scope == v1::SCOPE_CALL || scope == v1::SCOPE_OWNER || scope == v1::SCOPE_REPLACED) continue;
    if (scope == v1::SCOPE_LIBRARY && destructor) {
      destructor->Add(loan.thing.hold);
    } else if (scope == v1::SCOPE_ONCE && loan.listener != nullptr) {
      session_.callbacks.Keep(loan.listener->shared_from_this(), CallbackTable::Reason::kOnce);
    } else if (scope != v1::SCOPE_LIBRARY || loan.listener == nullptr || session_.library.shim() == nullptr) {
      KeepForClient(loan);
    }
  }
  if (!destructor) return;
  // With nothing to hold it ends with the call, and yet the library may call it at any time.
  if (destructor->empty()) return destructor->Abandon();
  session_.callbacks.Keep(destructor, CallbackTable::Reason::kOnce);
}

void Loans::Settle(uint32_t member, std::span<const std::pair<size_t, Term>> replacing,
                   const Reader::Parties& parties) {
  for (const Loan& loan : loans_) {
    if (loan.term.scope != v1::SCOPE_OWNER) continue;
    if (const ObjectRef keeper = parties(*loan.term.party)) {
      session_.objects->Keep(keeper.get(), loan.thing);
    } else {
      KeepForClient(loan);
    }
  }
  for (const auto& [parameter, term] : replacing) {
    std::vector<Kept> things;
    for (const Loan& loan : loans_) {
      if (loan.origin == parameter && loan.term.scope == v1::SCOPE_REPLACED) things.push_back(loan.thing);
    }
    const ObjectRef keeper = parties(*term.party);
    session_.objects->Keep(keeper.get(), {keeper ? Numeric(keeper->address) : 0, member, parameter}, std::move(things));
  }
}

void Loans::Revoke() {
  for (const Loan& loan : loans_) {
    if (loan.listener != nullptr && loan.term.scope == v1::SCOPE_ONCE)
      session_.callbacks.LetGo(loan.listener->key(), CallbackTable::Reason::kOnce);
  }
}

void Loans::KeepForClient(const Loan& loan) {
  if (loan.listener != nullptr)
    return session_.callbacks.Keep(loan.listener->shared_from_this(), CallbackTable::Reason::kClient);
  session_.objects->Keep(nullptr, loan.thing);
}

}  // namespace outrigger
