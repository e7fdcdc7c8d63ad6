#pragma once

#include <mutex>
#include <unordered_map>

#include "callbacks/callback.h"
#include "values/failure.h"

namespace outrigger {

// Supplies the listener for a subscription that the client passes in place of a function.
class SinkSource {
 public:
  virtual ~SinkSource() = default;

  // Throws `Failure` if the subscription was never opened, or was refused.
  virtual std::shared_ptr<Listener> SinkFor(uint32_t id) = 0;
};

// Finds one client's callbacks by id. It does not keep them alive: messages, objects and the
// `RetentionTable` do that. Any thread may use it.
class CallbackTable final : public CallbackRegistry {
 public:
  CallbackTable(ClientLink& client, const v1::Limits& limits, SinkSource& sinks)
      : client_(client), limits_(limits), sinks_(sinks) {}

  // Registers the callbacks that a message lists, and returns a hold on each. `call` is 0 if the
  // message is not a call. Sets `refusal` if the client then has too many callbacks.
  std::vector<Hold> Mention(const google::protobuf::RepeatedField<uint32_t>& ids, uint32_t call,
                            std::unique_ptr<Failure>& refusal);
  // Forgets the id of a callback that has been destroyed.
  void Erase(uint32_t id);

  // Returns the callback or sink that a value names. Throws `Failure` if there is none.
  std::shared_ptr<Listener> ListenerFor(const v1::Value& value);
  size_t size();

  std::shared_ptr<FunctionArgument> FunctionFor(const v1::Value& value) override { return ListenerFor(value); }
  ObjectRef Implement(const NativeType& type, const v1::Implementation& implementation) override;
  std::shared_ptr<DestructorArgument> MakeDestructor() override;
  std::optional<KnownCallback> CallbackAt(const void* function) override;

 private:
  std::shared_ptr<Callback> Get(uint32_t id);

  ClientLink& client_;
  const v1::Limits& limits_;
  SinkSource& sinks_;
  std::mutex mutex_;
  std::unordered_map<uint32_t, std::weak_ptr<Callback>> callbacks_;
};

}  // namespace outrigger
