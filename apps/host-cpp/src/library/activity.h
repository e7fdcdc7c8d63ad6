#pragma once

#include <utility>

#include "values/provenance.h"

namespace outrigger {

// Why library code is running on a thread. A finding of `check` names it.
struct Activity {
  uint32_t member = kNoIndex;
  // Set if the host itself called the member, to free or release this address.
  const void* releasing = nullptr;
};

// Sets the calling thread's activity while it lives.
class ActivityScope {
 public:
  explicit ActivityScope(Activity activity) : outer_(std::exchange(current_, activity)) {}
  ActivityScope(const ActivityScope&) = delete;
  ActivityScope& operator=(const ActivityScope&) = delete;
  ~ActivityScope() { current_ = outer_; }

  static Activity Current() { return current_; }

 private:
  const Activity outer_;

  static inline thread_local Activity current_;
};

}  // namespace outrigger
