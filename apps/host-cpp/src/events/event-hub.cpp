#include "events/event-hub.h"

#include "diagnostics/log.h"
#include "events/hooks.h"
#include "scheduling/jump-safe.h"

namespace outrigger {

// The function that the library calls for one event on one receiver. It invokes the listeners in
// the order in which they were added, and stops at the first that fails.
class EventHub::Handler final : public Listener {
 public:
  using Listeners = std::vector<std::shared_ptr<Listener>>;

  Handler() : Listener({}, NewKey()) {}

  std::optional<std::string> Invoke(const NativeCall& call) override {
    const JumpSafe<std::shared_ptr<const Listeners>> current(listeners());
    for (const auto& listener : **current) {
      if (auto failure = listener->Invoke(call)) return failure;
    }
    return std::nullopt;
  }

  // The list is replaced and never changed, so no lock is held while the listeners run.
  std::shared_ptr<const Listeners> listeners() {
    const std::lock_guard lock(listeners_mutex_);
    return listeners_;
  }

  void Replace(Listeners listeners) {
    auto replacement = std::make_shared<const Listeners>(std::move(listeners));
    const std::lock_guard lock(listeners_mutex_);
    listeners_.swap(replacement);
  }

  // What the subscribe hook returned, which the unsubscribe hook may need.
  uint64_t token = 0;
  bool installed = false;

 private:
  std::mutex listeners_mutex_;
  std::shared_ptr<const Listeners> listeners_ = std::make_shared<Listeners>();
};

// One listener's place in a handler. The first registration installs the handler in the library,
// and the last one to be destroyed removes it.
class EventHub::Registration {
 public:
  Registration(EventHub& hub, Library& library, uint32_t member, Receiver receiver, std::shared_ptr<Listener> listener)
      : hub_(hub), library_(library), member_(member), receiver_(std::move(receiver)), listener_(std::move(listener)) {
    std::shared_ptr<Handler>& handler = hub_.handlers_[{member_, receiver_.address}];
    if (!handler) handler = std::make_shared<Handler>();
    handler_ = handler;
    Handler::Listeners listeners = *handler_->listeners();
    listeners.push_back(listener_);
    handler_->Replace(std::move(listeners));
  }

  Registration(const Registration&) = delete;
  Registration& operator=(const Registration&) = delete;

  ~Registration() {
    const std::lock_guard lock(hub_.mutex_);
    Handler::Listeners listeners = *handler_->listeners();
    listeners.erase(std::find(listeners.begin(), listeners.end(), listener_));
    const bool was_last = listeners.empty();
    handler_->Replace(std::move(listeners));
    if (!was_last) return;
    hub_.handlers_.erase({member_, receiver_.address});
    if (handler_->installed && !Uninstall()) handler_->Abandon();
  }

  void Install() {
    if (handler_->installed) return;
    handler_->token = CallSubscribeHook(library_, member_, receiver_.address, HandlerPointer());
    handler_->installed = true;
  }

 private:
  void* HandlerPointer() { return handler_->PointerFor(library_.HandlerPlanOf(member_)); }

  // Removes the handler from the library. Returns false if the library may still have it.
  bool Uninstall() noexcept {
    // The hook cannot be called on an object that the library has taken or released.
    if (receiver_.object && receiver_.object->invalidated) return false;
    try {
      CallUnsubscribeHook(library_, member_, receiver_.address, HandlerPointer(), handler_->token);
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
  // The listener is added first, because the subscribe hook may raise the event at once.
  auto registration = std::make_shared<Registration>(*this, library, member, receiver, std::move(listener));
  registration->Install();
  return registration;
}

}  // namespace outrigger
