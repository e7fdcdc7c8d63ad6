#pragma once

#include "callbacks/destructor.h"
#include "marshalling/reader.h"

namespace outrigger {

// Gives what one call lends the library the life that the contract says.
class Loans {
 public:
  Loans(Session& session, const std::vector<Loan>& loans) : session_(session), loans_(loans) {}

  // Before the call, for the scopes that the library may end during it. `destructor` may be null.
  void Begin(const std::shared_ptr<Destructor>& destructor);

  // After a call that went well, for the scopes that belong to an object. `replacing` is each parameter
  // that takes the place of what the member was last given.
  void Settle(uint32_t member, std::span<const std::pair<size_t, Term>> replacing, const Reader::Parties& parties);

  // After a call that failed, so that the library is taken to have kept nothing.
  void Revoke();

 private:
  void KeepForClient(const Loan& loan);

  Session& session_;
  const std::vector<Loan>& loans_;
};

}  // namespace outrigger
