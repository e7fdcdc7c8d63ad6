#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "callbacks/client-link.h"
#include "callbacks/closure.h"
#include "marshalling/callback-registry.h"

namespace outrigger {

// The base of everything that the library can call through a function pointer: a callback, an
// event sink, an event's handler or a destructor argument. It owns the closures that lead to it,
// and they reach it for as long as something holds it.
class Listener : public ClosureTarget, public FunctionArgument, public std::enable_shared_from_this<Listener> {
 public:
  // A key identifies a listener within its session. A callback's key is its id, sinks have the
  // range above those, and all other listeners take a new key from the range above that.
  static constexpr uint64_t KeyOfSink(uint32_t id) { return kFirstSinkKey + id; }
  static constexpr bool IsSink(uint64_t key) { return key >= kFirstSinkKey && key < kFirstOtherKey; }
  static uint64_t NewKey();

  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener() override;

  void* PointerFor(const CallPlan& plan) override { return PointerForMethod(plan, std::nullopt); }
  // These two do nothing if there is no client.
  void Retain(RetainReason reason) final;
  void Release(RetainReason reason) final;
  void Abandon() final { abandoned_ = true; }

  [[nodiscard]] uint64_t key() const { return key_; }
  // Returns null if the listener belongs to no client, or if its session has been destroyed.
  [[nodiscard]] std::shared_ptr<ClientLink> client() const { return client_.lock(); }

 protected:
  Listener(std::weak_ptr<ClientLink> client, uint64_t key) : client_(std::move(client)), key_(key) {}

  // Like `PointerFor`, but calls through this pointer say which virtual method they stand for.
  void* PointerForMethod(const CallPlan& plan, std::optional<uint32_t> member);

 private:
  static constexpr uint64_t kFirstSinkKey = uint64_t{1} << 32U;
  static constexpr uint64_t kFirstOtherKey = uint64_t{2} << 32U;

  struct Pointer {
    const CallPlan* plan;
    std::optional<uint32_t> member;
    Closure* closure;
  };

  const std::weak_ptr<ClientLink> client_;
  const uint64_t key_;
  std::atomic<bool> abandoned_ = false;
  std::mutex mutex_;
  std::vector<Pointer> pointers_;
};

}  // namespace outrigger
