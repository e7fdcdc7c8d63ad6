#pragma once

#include <array>
#include <mutex>
#include <unordered_map>

#include "marshalling/callback-registry.h"

namespace outrigger {

// Keeps one client's callbacks and sinks alive while the library may still call them, after the
// calls that passed them have returned. Each is filed under its `Listener::key`.
class RetentionTable {
 public:
  void Retain(uint64_t key, std::shared_ptr<FunctionArgument> function, RetainReason reason);
  // Undoes one `Retain` with this reason, if there was one. The last drops the function.
  void Release(uint64_t key, RetainReason reason);

  // Drops a function whatever its counts, although the library may still have its pointer.
  void Abandon(uint64_t key);
  void AbandonAll();

 private:
  // One count for each `RetainReason`.
  using Counts = std::array<size_t, 3>;

  struct Entry {
    std::shared_ptr<FunctionArgument> function;
    Counts counts{};
  };

  // A function's destructor may use this table, so none is dropped under the lock.
  std::mutex mutex_;
  std::unordered_map<uint64_t, Entry> entries_;
};

}  // namespace outrigger
