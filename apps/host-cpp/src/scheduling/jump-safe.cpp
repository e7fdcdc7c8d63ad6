#include "scheduling/jump-safe.h"

#include "platform/thread.h"
#include "values/memory.h"

namespace outrigger {

namespace {

thread_local JumpSafeNode* innermost_node = nullptr;
thread_local uint64_t last_node_serial = 0;

}  // namespace

uint64_t JumpSafeNode::Mark() { return last_node_serial; }

void JumpSafeNode::Link(uintptr_t& witness, bool starts_callback) {
  witness = ~Numeric(this);
  witness_ = &witness;
  frame_ = __builtin_frame_address(0);
  starts_callback_ = starts_callback;
  serial_ = ++last_node_serial;
  outer_ = std::exchange(innermost_node, this);
  if (outer_ != nullptr) outer_->inner_ = this;
}

// A library that switches stacks may finish its calls in any order.
void JumpSafeNode::Unlink() {
  (inner_ == nullptr ? innermost_node : inner_->outer_) = outer_;
  if (outer_ != nullptr) outer_->inner_ = inner_;
}

void JumpSafeNode::End() {
  Unlink();
  OnSkipped();
  delete this;
}

// Stacks grow downwards. The witness may by now be part of another frame, which a sanitizer would object to.
__attribute__((no_sanitize("address"))) bool JumpSafeNode::HasIntactFrame(const void* here) const {
  return Numeric(frame_) > Numeric(here) && *witness_ == ~Numeric(this);
}

// In both functions, a frame on another stack than the thread's own may be a coroutine's, which can still
// be resumed. So nothing is concluded from it.

void JumpSafeNode::EndSkippedSince(uint64_t mark) {
  while (innermost_node != nullptr && innermost_node->serial_ > mark) {
    if (!IsOnOwnStack(innermost_node->frame_) || !IsOnOwnStack(__builtin_frame_address(0))) return;
    innermost_node->End();
  }
}

void JumpSafeNode::EndSkippedCallbacks() {
  const void* here = __builtin_frame_address(0);
  while (innermost_node != nullptr && IsOnOwnStack(here) && IsOnOwnStack(innermost_node->frame_) &&
         !innermost_node->HasIntactFrame(here)) {
    // A jump lands in the library, so it leaves whole callbacks.
    for (bool is_whole = false; !is_whole && innermost_node != nullptr;) {
      is_whole = innermost_node->starts_callback_;
      innermost_node->End();
    }
  }
}

}  // namespace outrigger
