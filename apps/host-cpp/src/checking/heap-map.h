#pragma once

#include <map>
#include <vector>

#include "library/activity.h"
#include "platform/allocator-hooks.h"
#include "values/memory.h"

namespace outrigger {

// What a host that checks knows of one block of the heap.
struct HeapBlock {
  Region memory;
  CodeOwner owner;
  // Blocks that were allocated later have higher numbers.
  uint64_t serial;
  // The member that was running when it was allocated.
  uint32_t allocated_during;
  // Where the library first gave it to the client, and where the client last passed it.
  Site given;
  Site passed;
  // Whether it was given by the same member that allocated it.
  bool is_new_result = false;
  // Whether the client has passed it to a function that seems to drop a reference.
  bool was_released = false;
  bool is_freed = false;
  Activity freed_during;
};

// The heap's blocks by address. It has no lock of its own.
class HeapMap {
 public:
  void Add(const HeapBlock& block) { blocks_.insert_or_assign(Numeric(block.memory.address), block); }
  void Erase(const void* address) { blocks_.erase(Numeric(address)); }

  // Returns the block that an address lies in, or null.
  HeapBlock* Find(const void* address);

  // Returns the new results that nothing in the libraries points to, apart from those that only lie inside
  // another such result. Nothing can free them any more.
  std::vector<const HeapBlock*> FindLeaks();

 private:
  // Calls `visit` with each of the library's live blocks that a word of this memory points into.
  template <typename Visit>
  void ForEachTarget(Region memory, Visit visit);

  std::map<uintptr_t, HeapBlock> blocks_;
};

}  // namespace outrigger
