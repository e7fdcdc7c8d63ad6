#include "events/event-hub.h"

#include "events/hooks.h"
#include "diagnostics/log.h"

namespace outrigger {

class EventHub::Handler final : public Listener {
 public:
  using Listeners = std::vector<std::shared_ptr<Listener>>;

  Handler() : Listener({}, NewKey()) {}

  std::optional<std::string> Hear(const NativeCall& call) override {
    const auto current = listeners();
    for (const auto& listener : *current) {
      if (auto failure = listener->Hear(call)) return failure;
    }
    return std::nullopt;
  }

  // The list is replaced and never changed, so that raising the event holds no lock.
  std::shared_ptr<const Listeners> listeners() {
    const std::lock_guard lock(listeners_mutex_);
    return listeners_;
  }

  void Replace(Listeners listeners) {
    auto replacement = std::make_shared<const Listeners>(std::move(listeners));
    const std::lock_guard lock(listeners_mutex_);
    listeners_.swap(replacement);
  }

  // What the subscribe hook returned.
  uint64_t token = 0;
  bool hooked = false;

 private:
  std::mutex listeners_mutex_;
  std::shared_ptr<const Listeners> listeners_ = std::make_shared<Listeners>();
};

class EventHub::Listening {
 public:
  Listening(EventHub& hub, Library& library, uint32_t member, Receiver receiver, std::shared_ptr<Listener> listener)
      : hub_(hub), library_(library), member_(member), receiver_(std::move(receiver)), listener_(std::move(listener)) {
    std::shared_ptr<Handler>& handler = hub_.handlers_[{member_, receiver_.address}];
    if (!handler) handler = std::make_shared<Handler>();
    handler_ = handler;
    Handler::Listeners listeners = *handler_->listeners();
    listeners.push_back(listener_);
    handler_->Replace(std::move(listeners));
  }

  Listening(const Listening&) = delete;
  Listening& operator=(const Listening&) = delete;

  ~Listening() {
    const std::lock_guard lock(hub_.mutex_);
    Handler::Listeners listeners = *handler_->listeners();
    listeners.erase(std::find(listeners.begin(), listeners.end(), listener_));
    const bool was_last = listeners.empty();
    handler_->Replace(std::move(listeners));
    if (!was_last) return;
    hub_.handlers_.erase({member_, receiver_.address});
    if (handler_->hooked && !Unhook()) handler_->Abandon();
  }

  void Hook() {
    if (handler_->hooked) return;
    handler_->token = CallSubscribeHook(library_, member_, receiver_.address, Function());
    handler_->hooked = true;
  }

 private:
  void* Function() { return handler_->PointerFor(library_.HandlerPlanOf(member_)); }

  // False if the library may still have the handler.
  bool Unhook() noexcept {
    if (receiver_.object && receiver_.object->gone) return false;
    try {
      CallUnsubscribeHook(library_, member_, receiver_.address, Function(), handler_->token);
      return true;
    } catch (const std::exception& error) {
      Log::Warn(Concat("The library did not remove a handler: ", error.what()));
      return false;
    }
  }

  EventHub& hub_;
  Library& library_;
  const uint32_t member_;
  const Receiver receiver_;
  const std::shared_ptr<Listener> listener_;
  std::shared_ptr<Handler> handler_;
};

Hold EventHub::Listen(Library& library, uint32_t member, const Receiver& receiver, std::shared_ptr<Listener> listener) {
  const std::lock_guard lock(mutex_);
  // The listener comes first, since the hook may raise the event at once.
  auto listening = std::make_shared<Listening>(*this, library, member, receiver, std::move(listener));
  listening->Hook();
  return listening;
}

}  // namespace outrigger
