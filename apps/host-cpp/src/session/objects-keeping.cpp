// The part of `Objects` that keeps one thing alive for another.
#include <algorithm>

#include "session/objects.h"

namespace outrigger {

Object& Objects::RootOf(Object& object) {
  Object* root = &object;
  while (root->owner) root = root->owner.get();
  return *root;
}

bool Objects::Keeps(Object& keeper, const Object& root) {
  std::unordered_set<Object*> seen{&keeper};
  for (std::vector<Object*> open{&keeper}; !open.empty();) {
    const Object& next = *open.back();
    open.pop_back();
    if (&next == &root) return true;
    for (const auto& [key, things] : next.kept) {
      for (const Kept& thing : things) {
        if (thing.object != nullptr && seen.insert(thing.object).second) open.push_back(thing.object);
      }
    }
  }
  return false;
}

void Objects::Untangle(Object& keeper, std::vector<Hold>& dropped) {
  for (auto& [key, things] : keeper.kept) {
    for (Kept& thing : things) {
      if (thing.tangled) dropped.push_back(std::exchange(thing, {}).hold);
    }
  }
}

// Only a root's end is the end of any memory, so roots keep, and roots are kept.
void Objects::Keep(Object* keeper, const KeptKey& key, std::vector<Kept> things) {
  std::vector<Kept> kept;
  const std::lock_guard lock(mutex_);
  if (closed_) return;
  Object* root = keeper == nullptr ? nullptr : &RootOf(*keeper);
  bool pins = root != nullptr && (!root->claim || root->gone);
  for (Kept& thing : things) {
    if (thing.object == nullptr) {
      if (thing.hold) kept.push_back(std::move(thing));
      continue;
    }
    Object& other = RootOf(*thing.object);
    if (&other == root || !other.claim) continue;
    const bool tangled = root != nullptr && root->was_kept && Keeps(other, *root);
    pins = pins || tangled;
    other.was_kept = true;
    kept.push_back({other.shared_from_this(), &other, tangled});
  }
  if (pins && !kept.empty()) pinned_.insert(root->shared_from_this());
  auto& places = root == nullptr ? kept_for_client_ : root->kept;
  const auto place = places.try_emplace(key).first;
  place->second.swap(kept);
  if (place->second.empty()) places.erase(place);
}

void Objects::Keep(Object* keeper, Kept thing) {
  const KeptKey own{Numeric(thing.hold.get()), UINT32_MAX, SIZE_MAX};
  Keep(keeper, own, {std::move(thing)});
}

}  // namespace outrigger
