#pragma once

#include "callbacks/listener.h"
#include "events/subscription.h"

namespace outrigger {

// The listener behind a function pointer that the client reads as a stream. Each call becomes an
// item of a subscription. The subscription is sealed when the sink is destroyed.
class Sink final : public Listener {
 public:
  Sink(std::weak_ptr<ClientLink> client, uint32_t id, std::shared_ptr<Subscription> subscription)
      : Listener(std::move(client), KeyOfSink(id)), subscription_(std::move(subscription)) {}
  ~Sink() override;

  std::optional<std::string> Invoke(const NativeCall& call) override;

 private:
  const std::shared_ptr<Subscription> subscription_;
};

}  // namespace outrigger
