#include "objects/kept-copies.h"

#include <algorithm>

namespace outrigger {

CopyGroup::CopyGroup(std::vector<std::shared_ptr<Buffer>> own, CopyGroups earlier)
    : buffers(std::move(own)), inherited(std::move(earlier)), bytes(64) {
  for (const auto& buffer : buffers) bytes += buffer->size() + 32;
  for (const auto& group : inherited) chain_bytes = std::max(chain_bytes, group->chain_bytes + bytes);
}

// A chain may be of any length, so it is taken apart in a loop.
CopyGroup::~CopyGroup() {
  while (!inherited.empty()) {
    const std::shared_ptr<CopyGroup> last = std::move(inherited.back());
    inherited.pop_back();
    // While `last` holds these too, it cannot be the one that destroys them.
    if (last.use_count() == 1) inherited.insert(inherited.end(), last->inherited.begin(), last->inherited.end());
  }
}

bool KeptCopies::Keep(uint32_t member, uint64_t key, std::shared_ptr<CopyGroup> group, CopyGroups& dropped) {
  // However large they are, a few copies stay: the planes of an image, say.
  constexpr size_t kAlwaysKept = 8;
  OfMember& kept = by_member_[member];
  if (const auto found = kept.by_key.find(key); found != kept.by_key.end()) Drop(kept, found->second, dropped);
  kept.bytes += group->bytes;
  bytes_ += group->bytes;
  kept.by_key[key] = kept.entries.insert(kept.entries.end(), {key, std::move(group)});

  const size_t count = kept.entries.size();
  while (kept.bytes > kBudget && kept.entries.size() > kAlwaysKept) Drop(kept, kept.entries.begin(), dropped);
  return kept.entries.size() < count;
}

void KeptCopies::Drop(OfMember& kept, std::list<Entry>::iterator entry, CopyGroups& dropped) {
  kept.bytes -= entry->group->bytes;
  bytes_ -= entry->group->bytes;
  dropped.push_back(std::move(entry->group));
  kept.by_key.erase(entry->key);
  kept.entries.erase(entry);
}

void KeptCopies::ShareKeyed(KeptCopies& other, CopyGroups& dropped, std::vector<uint32_t>& over_budget) const {
  for (const auto& [member, kept] : by_member_) {
    for (const auto& [key, group] : kept.entries) {
      if (key != 0 && other.Keep(member, key, group, dropped)) over_budget.push_back(member);
    }
  }
}

}  // namespace outrigger
