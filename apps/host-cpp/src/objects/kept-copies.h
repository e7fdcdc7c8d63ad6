#pragma once

#include <list>
#include <map>
#include <memory>
#include <vector>

#include "values/buffer.h"

namespace outrigger {

struct CopyGroup;
using CopyGroups = std::vector<std::shared_ptr<CopyGroup>>;

// The copies that were made for one call, which the library may have stored. It never changes, so groups
// form no cycle.
struct CopyGroup {
  CopyGroup(std::vector<std::shared_ptr<Buffer>> own, CopyGroups earlier);
  CopyGroup(const CopyGroup&) = delete;
  CopyGroup& operator=(const CopyGroup&) = delete;
  ~CopyGroup();

  const std::vector<std::shared_ptr<Buffer>> buffers;
  // What the objects among the call's arguments were made from. The library may have stored those objects.
  CopyGroups inherited;
  // About how much memory it takes itself.
  size_t bytes;
  // The same for the longest chain of groups that ends with it, without the chain's first.
  size_t chain_bytes = 0;
};

// The copies that one object may point to, by the member that was given them and by a key.
//
// The library has probably stored none of them, so their memory is bounded: a member's oldest copies go
// when its total passes `kBudget`. It has no lock of its own.
class KeptCopies {
 public:
  static constexpr size_t kBudget = size_t{16} << 20U;

  // Keeps a group in place of the one with the same member and key. Returns whether others had to go too.
  // All that goes is added to `dropped`.
  bool Keep(uint32_t member, uint64_t key, std::shared_ptr<CopyGroup> group, CopyGroups& dropped);

  // Has `other` keep the groups whose key is not 0. Adds to `over_budget` each member whose copies then had to go.
  void ShareKeyed(KeptCopies& other, CopyGroups& dropped, std::vector<uint32_t>& over_budget) const;

  [[nodiscard]] size_t bytes() const { return bytes_; }

 private:
  struct Entry {
    uint64_t key;
    std::shared_ptr<CopyGroup> group;
  };
  struct OfMember {
    // Oldest first.
    std::list<Entry> entries;
    std::map<uint64_t, std::list<Entry>::iterator> by_key;
    size_t bytes = 0;
  };

  void Drop(OfMember& kept, std::list<Entry>::iterator entry, CopyGroups& dropped);

  std::map<uint32_t, OfMember> by_member_;
  size_t bytes_ = 0;
};

}  // namespace outrigger
