#pragma once

#include <vector>

#include "callbacks/listener.h"
#include "session/session.h"

namespace outrigger {

// A `ROLE_DESTRUCTOR` argument. It holds what the call gave the library until the library calls it.
class Destructor final : public Listener {
 public:
  explicit Destructor(Session& session) : Listener(session.weak_from_this(), NewKey()) {}

  // Only before the library has the pointer.
  void Add(Hold hold) { holds_.push_back(std::move(hold)); }
  [[nodiscard]] bool empty() const { return holds_.empty(); }

  std::optional<std::string> Hear(const NativeCall& /*call*/) override {
    if (const auto client = session()) client->callbacks.LetGo(key(), CallbackTable::Reason::kOnce);
    return std::nullopt;
  }

 private:
  std::vector<Hold> holds_;
};

}  // namespace outrigger
