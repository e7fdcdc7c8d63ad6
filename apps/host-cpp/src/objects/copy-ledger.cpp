#include "objects/copy-ledger.h"

#include <algorithm>

namespace outrigger {

namespace {

ObjectCopies& CopiesOf(Object& object) {
  if (!object.copies) object.copies = std::make_unique<ObjectCopies>();
  object.has_copies = true;
  return *object.copies;
}

bool IsMadeFrom(const Object& object, const std::shared_ptr<CopyGroup>& group) {
  if (!object.copies) return false;
  return std::ranges::count(object.copies->first_origins, group) != 0 ||
         std::ranges::count(object.copies->latest_origins, group) != 0;
}

// What the objects were made from, oldest first. A walk from one object to the next would add to that
// without end, so only the first few count.
CopyGroups OriginsOf(std::span<Object* const> objects) {
  constexpr size_t kMostOrigins = 8;
  CopyGroups origins;
  const auto add = [&](const std::shared_ptr<CopyGroup>& group) {
    if (origins.size() < kMostOrigins && std::ranges::count(origins, group) == 0) origins.push_back(group);
  };
  for (const Object* object : objects) {
    if (!object->copies) continue;
    std::ranges::for_each(object->copies->latest_origins, add);
    std::ranges::for_each(object->copies->first_origins, add);
  }
  return origins;
}

}  // namespace

CopyGroups CopyLedger::Record(CopyUse use) {
  CopyGroups dropped;
  const CopyGroups inherited = OriginsOf(use.given);
  const auto own = use.copies.empty() ? nullptr : std::make_shared<CopyGroup>(use.copies, CopyGroups{});
  for (Object* object : use.changed) {
    if (use.storing != v1::STORING_UNSPECIFIED && object == use.changed.front()) {
      Store(use, *object, inherited, dropped);
    } else if (own) {
      CopiesOf(*object).kept.Keep(use.member, 0, own, dropped);
    }
  }
  const bool sets_global = own && use.storing == v1::STORING_SETS && use.changed.empty() && use.returned.empty();
  if (sets_global && orphans_.Keep(use.member, use.key, own, dropped)) over_budget_.push_back(use.member);
  // A function that returns its argument has made nothing.
  std::erase_if(use.returned, [&](Object* object) { return std::ranges::count(use.given, object) != 0; });
  if (use.returned.empty()) return dropped;

  const CopyGroups origins = OriginsOfResult(use, own, inherited);
  for (Object* object : use.returned) {
    if (origins.empty()) break;
    // An object that is returned again may be a new one at the same address, or the same one looked up.
    ObjectCopies& copies = CopiesOf(*object);
    if (copies.first_origins.empty()) {
      copies.first_origins = origins;
    } else if (own) {
      dropped.insert(dropped.end(), copies.latest_origins.begin(), copies.latest_origins.end());
      copies.latest_origins = origins;
    }
  }
  return dropped;
}

void CopyLedger::Store(const CopyUse& use, Object& subject, const CopyGroups& inherited, CopyGroups& dropped) {
  // A borrowed object lives inside its owner, also after its own handle has ended.
  Object& owner = OutermostOwnerOf(subject);
  CopyGroups foreign = inherited;
  std::erase_if(foreign, [&](const auto& group) { return IsMadeFrom(subject, group) || IsMadeFrom(owner, group); });
  if (use.copies.empty() && foreign.empty()) return;
  const uint64_t key = use.storing == v1::STORING_ADDS ? ++last_key_ : use.key ^ Numeric(subject.address);
  auto group = std::make_shared<CopyGroup>(use.copies, std::move(foreign));
  if (CopiesOf(owner).kept.Keep(use.member, key, std::move(group), dropped)) over_budget_.push_back(use.member);
}

CopyGroups CopyLedger::OriginsOfResult(const CopyUse& use, const std::shared_ptr<CopyGroup>& own,
                                       CopyGroups inherited) {
  if (!own) return inherited;
  if (use.storing != v1::STORING_ADDS) {
    inherited.push_back(own);
    return inherited;
  }
  // A function that adds, and returns a new object, gives the new head of a list that holds all the rest.
  auto chain = std::make_shared<CopyGroup>(use.copies, std::move(inherited));
  if (chain->chain_bytes <= std::max(KeptCopies::kBudget, 8 * chain->bytes)) return {std::move(chain)};
  over_budget_.push_back(use.member);
  return {own};
}

CopyGroups CopyLedger::Adopt(Object& object) {
  CopyGroups dropped;
  object.copies->kept.ShareKeyed(orphans_, dropped, over_budget_);
  return dropped;
}

}  // namespace outrigger
