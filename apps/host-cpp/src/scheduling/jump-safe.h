#pragma once

#include <cstdint>
#include <utility>

#include "values/recycled.h"

namespace outrigger {

// A library may `longjmp` from a call that a callback made, back to its own code that called the callback.
// That skips the host's frames in between, and none of their destructors runs. So what those frames own
// lives on the heap, in a list for each thread. When the host next runs on that thread, it sees which
// frames are gone, and ends what they owned in the usual order.
class JumpSafeNode {
 public:
  JumpSafeNode(const JumpSafeNode&) = delete;
  JumpSafeNode& operator=(const JumpSafeNode&) = delete;
  virtual ~JumpSafeNode() = default;

  // Stands for the nodes that this thread has now.
  static uint64_t Mark();
  // Call this when library code returns. It ends the nodes that were made since the mark.
  static void EndSkippedSince(uint64_t mark);
  // Call this when the library calls back. It ends the callbacks whose frames are no longer on the stack.
  static void EndSkippedCallbacks();

 protected:
  JumpSafeNode() = default;

 private:
  template <typename T>
  friend class JumpSafe;

  // `witness` lies in the owning frame, and holds a known value for as long as that is intact.
  void Link(uintptr_t& witness, bool starts_callback);
  void Unlink();
  [[nodiscard]] bool HasIntactFrame(const void* here) const;
  void End();
  virtual void OnSkipped() = 0;

  JumpSafeNode* outer_ = nullptr;
  JumpSafeNode* inner_ = nullptr;
  uint64_t serial_ = 0;
  const void* frame_ = nullptr;
  const uintptr_t* witness_ = nullptr;
  bool starts_callback_ = false;
};

// A local variable that is destroyed even if its frame is skipped. It must then not need anything else on
// the stack. If `T` has a method `OnSkipped`, that runs first. If it has a member `kStartsCallback`, it is
// the outermost variable of a callback.
template <typename T>
class JumpSafe {
 public:
  template <typename... Arguments>
  explicit JumpSafe(Arguments&&... arguments) : node_(new Node(std::forward<Arguments>(arguments)...)) {
    node_->Link(
        witness_, requires { T::kStartsCallback; });
  }
  JumpSafe(const JumpSafe&) = delete;
  JumpSafe& operator=(const JumpSafe&) = delete;
  ~JumpSafe() {
    node_->Unlink();
    delete node_;
  }

  T& operator*() const { return node_->value; }
  T* operator->() const { return &node_->value; }

 private:
  struct Node final : JumpSafeNode, Recycled<Node> {
    template <typename... Arguments>
    explicit Node(Arguments&&... arguments) : value(std::forward<Arguments>(arguments)...) {}

    void OnSkipped() override {
      if constexpr (requires { value.OnSkipped(); }) value.OnSkipped();
    }

    T value;
  };

  Node* const node_;
  uintptr_t witness_ = 0;
};

}  // namespace outrigger
