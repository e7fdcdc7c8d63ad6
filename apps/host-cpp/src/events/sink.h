#pragma once

#include "callbacks/listener.h"
#include "events/subscription.h"

namespace outrigger {

// Turns each call of a function into an item of a subscription, which it seals when its own scope ends.
class Sink final : public Listener {
 public:
  Sink(std::weak_ptr<Session> session, uint32_t id, std::shared_ptr<Subscription> subscription)
      : Listener(std::move(session), KeyOfSink(id)), subscription_(std::move(subscription)) {}
  ~Sink() override;

  std::optional<std::string> Hear(const NativeCall& call) override;

 private:
  const std::shared_ptr<Subscription> subscription_;
};

}  // namespace outrigger
