#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "callbacks/closure.h"

namespace outrigger {

class Session;

// What stands behind a function pointer. Its scope lasts as long as something holds it.
class Listener : public std::enable_shared_from_this<Listener> {
 public:
  // A callback's key is its id. Other listeners have keys beyond those.
  static constexpr uint64_t KeyOfSink(uint32_t id) { return kSinks + id; }
  static constexpr bool IsSink(uint64_t key) { return key >= kSinks && key < kOthers; }
  static uint64_t NewKey();

  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  virtual ~Listener();

  // On the library's thread, whichever that is. Gives the cause if the listener failed.
  virtual std::optional<std::string> Hear(const NativeCall& call) = 0;

  // The same pointer each time.
  void* PointerFor(const CallPlan& plan, std::optional<uint32_t> member = std::nullopt);

  // The library may still have its pointers after it ends, so they must never serve another listener.
  void Abandon() { abandoned_ = true; }

  [[nodiscard]] uint64_t key() const { return key_; }
  // Null if the listener is no client's, or the client is gone.
  [[nodiscard]] std::shared_ptr<Session> session() const { return session_.lock(); }

 protected:
  Listener(std::weak_ptr<Session> session, uint64_t key) : session_(std::move(session)), key_(key) {}

 private:
  static constexpr uint64_t kSinks = uint64_t{1} << 32U;
  static constexpr uint64_t kOthers = uint64_t{2} << 32U;

  struct Pointer {
    const CallPlan* plan;
    std::optional<uint32_t> member;
    Closure* closure;
  };

  const std::weak_ptr<Session> session_;
  const uint64_t key_;
  std::atomic<bool> abandoned_ = false;
  std::mutex mutex_;
  std::vector<Pointer> pointers_;
};

}  // namespace outrigger
