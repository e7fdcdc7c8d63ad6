#pragma once

#include <array>
#include <memory>
#include <mutex>

#include "outrigger/v1/host.pb.h"

namespace outrigger {

// The handles that one client's recent calls were answered with, so that later calls can be linked to
// them. See `Link` in host.proto. It holds only their ids, and keeps no object alive. Any thread may use it.
class LinkTable {
 public:
  // Notes how a call was answered.
  void Remember(const v1::Result& result);

  // If all of the call's links hold, this puts the handles in place of the ids that stand for them.
  // Otherwise it returns false, and changes nothing.
  bool Resolve(v1::Call& call);

 private:
  struct Entry {
    uint32_t call = 0;
    uint32_t type = 0;
    // 0 in an entry that is not in use.
    uint64_t handle = 0;
  };
  using Entries = std::array<Entry, 4096>;

  // The caller of each of these holds the lock.

  // Null unless that call was answered with a handle.
  [[nodiscard]] Entry* Find(uint32_t call) const;
  [[nodiscard]] bool Holds(const v1::Link& link) const;
  // Any other id than one that stands for a known result is returned as it is.
  [[nodiscard]] uint64_t HandleFor(uint64_t id) const;
  void Substitute(v1::Handle& handle) const { handle.set_id(HandleFor(handle.id())); }
  void Substitute(v1::Value& value) const;
  void Substitute(google::protobuf::RepeatedPtrField<v1::Value>& values) const;

  std::mutex mutex_;
  // Null until a call is answered with a handle.
  std::unique_ptr<Entries> entries_;
};

}  // namespace outrigger
