#pragma once

#include <span>

#include "marshalling/decode-context.h"
#include "marshalling/encoder-state.h"

namespace outrigger {

// A parameter whose argument replaces the one that the same member was last given for it.
struct Replacement {
  size_t parameter;
  Lifetime lifetime;
};

// Keeps what one call lends to the library alive for as long as the contract says.
class LoanKeeper {
 public:
  LoanKeeper(const MarshalContext& marshal, const std::vector<Loan>& loans) : marshal_(marshal), loans_(loans) {}

  // Starts the lifetimes that depend on no object. This comes before the call, because the library
  // may end them during it. `destructor` is null unless the call has one.
  void BeforeCall(DestructorArgument* destructor);

  // Starts the lifetimes that depend on an object, which may be one that the call has returned.
  void AfterSuccess(uint32_t member, std::span<const Replacement> replacements, const PartyLookup& parties);

  // Releases the callbacks that were to be called once, since a call that failed will not call them.
  void AfterFailure();

 private:
  void KeepUntilClientLeaves(const Loan& loan);

  const MarshalContext& marshal_;
  const std::vector<Loan>& loans_;
};

}  // namespace outrigger
