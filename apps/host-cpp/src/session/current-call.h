#pragma once

#include <cstdint>

#include "callbacks/client-link.h"

namespace outrigger {

// Marks, while it lives, the call that this thread is running. Calls nest, because a callback may
// make further calls on the thread that waits for it.
class CurrentCall {
 public:
  CurrentCall(ClientLink* client, uint32_t id) : client_(client), id_(id), outer_(innermost_) { innermost_ = this; }
  CurrentCall(const CurrentCall&) = delete;
  CurrentCall& operator=(const CurrentCall&) = delete;
  ~CurrentCall() { innermost_ = outer_; }

  // Returns the id of that client's innermost call on this thread, or 0.
  static uint32_t Of(const ClientLink* client) {
    const CurrentCall* call = innermost_;
    while (call != nullptr && call->client_ != client) call = call->outer_;
    return call == nullptr ? 0 : call->id_;
  }

  // The innermost call on this thread, whichever client's it is, or null.
  static const CurrentCall* Innermost() { return innermost_; }

  [[nodiscard]] ClientLink& client() const { return *client_; }
  [[nodiscard]] uint32_t id() const { return id_; }

 private:
  ClientLink* client_;
  uint32_t id_;
  const CurrentCall* outer_;

  static inline thread_local const CurrentCall* innermost_ = nullptr;
};

}  // namespace outrigger
