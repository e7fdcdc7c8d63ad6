#include "checking/heap-map.h"

#include <algorithm>
#include <unordered_set>

namespace outrigger {

HeapBlock* HeapMap::Find(const void* address) {
  const auto after = blocks_.upper_bound(Numeric(address));
  if (after == blocks_.begin()) return nullptr;
  HeapBlock& nearest = std::prev(after)->second;
  return nearest.memory.Contains(address) || nearest.memory.address == address ? &nearest : nullptr;
}

template <typename Visit>
void HeapMap::ForEachTarget(Region memory, Visit visit) {
  const size_t first = -Numeric(memory.address) % sizeof(void*);
  for (size_t offset = first; offset + sizeof(void*) <= memory.size; offset += sizeof(void*)) {
    const void* pointer = Load<void*>(Offset(memory.address, offset));
    const HeapBlock* target = pointer == nullptr ? nullptr : Find(pointer);
    if (target != nullptr && !target->is_freed && target->owner != CodeOwner::kHost) visit(target);
  }
}

std::vector<const HeapBlock*> HeapMap::FindLeaks() {
  std::vector<const HeapBlock*> results;
  for (const auto& [address, block] : blocks_) {
    if (block.is_new_result && !block.is_freed) results.push_back(&block);
  }
  if (results.empty()) return results;

  std::unordered_set<const HeapBlock*> reached;
  // Marks all that can be reached from some memory, other than the block `start`.
  const auto flood = [&](Region memory, const HeapBlock* start) {
    std::vector<Region> pending{memory};
    while (!pending.empty()) {
      const Region next = pending.back();
      pending.pop_back();
      ForEachTarget(next, [&](const HeapBlock* target) {
        if (target != start && reached.insert(target).second) pending.push_back(target->memory);
      });
    }
  };
  ForEachLibraryRoot([&](const void* start, size_t size) { flood({Offset(start, 0), size}, nullptr); });
  // The loader's blocks hold the variables of other threads.
  for (const auto& [address, block] : blocks_) {
    if (block.owner == CodeOwner::kLoader && !block.is_freed) flood(block.memory, nullptr);
  }
  // Of results that point to each other, the oldest that the client has not let go is taken to own the rest.
  std::ranges::sort(results, {}, [](const HeapBlock* block) { return std::pair(block->was_released, block->serial); });
  for (const HeapBlock* result : results) {
    if (!reached.contains(result)) flood(result->memory, result);
  }
  std::erase_if(results, [&](const HeapBlock* result) { return reached.contains(result); });
  return results;
}

}  // namespace outrigger
