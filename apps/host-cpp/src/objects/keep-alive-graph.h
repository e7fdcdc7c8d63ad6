#pragma once

#include <unordered_set>
#include <vector>

#include "objects/object.h"

namespace outrigger {

// Records which of one client's objects keep which other things alive, and deals with cycles.
//
// It has no lock of its own: `ObjectTable` calls it under the table's lock. Dropping a link may
// run library code, so removed links go back to the caller, which drops them after it unlocks.
class KeepAliveGraph {
 public:
  // Makes `keeper` hold `targets` under `key`, and returns the links that the key had before.
  // With a null keeper, the targets are held until the client leaves.
  std::vector<KeepAlive> Replace(Object* keeper, const KeepAliveKey& key, std::vector<KeepAlive>& targets);

  // Holds a keeper until the client leaves, because the library may go on using it and its links.
  void Pin(const ObjectRef& keeper);

  // Lets a keeper be destroyed: it is no longer pinned, and its cyclic links move to `dropped`.
  void Unpin(const ObjectRef& keeper, std::vector<Hold>& dropped);

  // Moves a keeper's links to the copies of arguments to `dropped`.
  static void DropArgumentCopies(Object& keeper, std::vector<Hold>& dropped);

  // Unpins every keeper, adds those to `keepers`, and accepts no more links. Returns the links that
  // had no keeper.
  KeepAliveLinks Close(std::vector<ObjectRef>& keepers, std::vector<Hold>& dropped);

 private:
  // The keepers that may outlive their handles: those that the client does not own, those that are
  // part of a cycle, and allocations whose address the library has.
  std::unordered_set<ObjectRef> pinned_;
  KeepAliveLinks client_links_;
  bool closed_ = false;
};

}  // namespace outrigger
