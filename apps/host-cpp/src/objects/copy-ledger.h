#pragma once

#include <span>
#include <vector>

#include "objects/object.h"

namespace outrigger {

// What one call may have done with the copies of its arguments.
struct CopyUse {
  uint32_t member = 0;
  v1::Storing storing = v1::STORING_UNSPECIFIED;
  // For a member that sets: what tells this call's place in the object from other places.
  uint64_t key = 0;
  std::vector<std::shared_ptr<Buffer>> copies;
  // All the objects that it was given.
  std::vector<Object*> given;
  // Those that it may change. The first is the one that a setter sets.
  std::vector<Object*> changed;
  // The objects that it returned.
  std::vector<Object*> returned;
};

// Decides which of one client's objects keep which copies, where no hint says. It has no lock of its own:
// `ObjectTable` calls it under the table's lock, and drops what it returns after it unlocks.
class CopyLedger {
 public:
  CopyGroups Record(CopyUse use);

  // The handle of an object that the client does not own has been collected. The object may live on in
  // the library, so what a setter gave it stays, within the budget.
  CopyGroups Adopt(Object& object);

  // The members whose copies have passed their budget since the last time.
  std::vector<uint32_t> TakeOverBudget() { return std::exchange(over_budget_, {}); }
  [[nodiscard]] bool has_over_budget() const { return !over_budget_.empty(); }

 private:
  void Store(const CopyUse& use, Object& subject, const CopyGroups& inherited, CopyGroups& dropped);
  // What the objects that a call returns are made from.
  CopyGroups OriginsOfResult(const CopyUse& use, const std::shared_ptr<CopyGroup>& own, CopyGroups inherited);

  // What setters were given, where there is no object, or no handle to it any more.
  KeptCopies orphans_;
  std::vector<uint32_t> over_budget_;
  uint64_t last_key_ = 0;
};

}  // namespace outrigger
