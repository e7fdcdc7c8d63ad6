#include "objects/keep-alive-graph.h"

#include <utility>

namespace outrigger {

namespace {

// Whether a chain of keep-alive links leads from `start` to `goal`.
bool KeepsAlive(Object& start, const Object& goal) {
  std::unordered_set<Object*> seen{&start};
  std::vector<Object*> pending{&start};
  while (!pending.empty()) {
    const Object& next = *pending.back();
    pending.pop_back();
    if (&next == &goal) return true;
    for (const auto& [key, links] : next.keep_alives) {
      for (const KeepAlive& link : links) {
        if (link.object != nullptr && seen.insert(link.object).second) pending.push_back(link.object);
      }
    }
  }
  return false;
}

// Moves a keeper's cyclic links to `dropped`.
void BreakCycles(Object& keeper, std::vector<Hold>& dropped) {
  for (auto& [key, links] : keeper.keep_alives) {
    for (KeepAlive& link : links) {
      if (link.cyclic) dropped.push_back(std::exchange(link, {}).hold);
    }
  }
}

}  // namespace

std::vector<KeepAlive> KeepAliveGraph::Replace(Object* keeper, const KeepAliveKey& key,
                                               std::vector<KeepAlive>& targets) {
  std::vector<KeepAlive> links;
  if (closed_) return links;

  // A borrowed object lives inside its owner. So a link always joins the two outermost owners.
  Object* source = keeper == nullptr ? nullptr : &OutermostOwnerOf(*keeper);
  bool must_pin = source != nullptr && (!source->ownership || source->invalidated);
  for (KeepAlive& target : targets) {
    if (target.object == nullptr) {
      if (target.hold) links.push_back(std::move(target));
      continue;
    }
    Object& owner = OutermostOwnerOf(*target.object);
    // The host never destroys an object that the client does not own, so that needs no link.
    if (&owner == source || !owner.ownership) continue;
    const bool cyclic = source != nullptr && source->was_kept_alive && KeepsAlive(owner, *source);
    must_pin = must_pin || cyclic;
    owner.was_kept_alive = true;
    links.push_back({owner.shared_from_this(), &owner, cyclic});
  }
  if (must_pin && !links.empty()) pinned_.insert(source->shared_from_this());

  KeepAliveLinks& all_links = source == nullptr ? client_links_ : source->keep_alives;
  const auto entry = all_links.try_emplace(key).first;
  entry->second.swap(links);
  if (entry->second.empty()) all_links.erase(entry);
  return links;
}

void KeepAliveGraph::Pin(const ObjectRef& keeper) {
  if (!closed_) pinned_.insert(keeper);
}

void KeepAliveGraph::Unpin(const ObjectRef& keeper, std::vector<Hold>& dropped) {
  BreakCycles(*keeper, dropped);
  pinned_.erase(keeper);
}

void KeepAliveGraph::DropArgumentCopies(Object& keeper, std::vector<Hold>& dropped) {
  for (auto& [key, links] : keeper.keep_alives) {
    for (const KeepAlive& link : links) {
      if (link.is_argument_copy) dropped.push_back(link.hold);
    }
    std::erase_if(links, [](const KeepAlive& link) { return link.is_argument_copy; });
  }
  std::erase_if(keeper.keep_alives, [](const auto& entry) { return entry.second.empty(); });
}

KeepAliveLinks KeepAliveGraph::Close(std::vector<ObjectRef>& keepers, std::vector<Hold>& dropped) {
  closed_ = true;
  for (const ObjectRef& keeper : pinned_) {
    keepers.push_back(keeper);
    BreakCycles(*keeper, dropped);
  }
  pinned_.clear();
  return std::exchange(client_links_, {});
}

}  // namespace outrigger
