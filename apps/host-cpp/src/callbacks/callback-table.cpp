#include "callbacks/callback-table.h"

#include "callbacks/destructor.h"

namespace outrigger {

std::vector<Hold> CallbackTable::Mention(const google::protobuf::RepeatedField<uint32_t>& ids, uint32_t call,
                                         std::unique_ptr<Failure>& refusal) {
  std::vector<Hold> holds;
  if (ids.empty()) return holds;
  holds.reserve(ids.size());
  const std::lock_guard lock(mutex_);
  bool grew = false;
  for (const uint32_t id : ids) {
    std::weak_ptr<Callback>& entry = callbacks_[id];
    std::shared_ptr<Callback> callback = entry.lock();
    if (!callback) {
      callback = std::make_shared<Callback>(client_.weak_from_this(), id);
      entry = callback;
      grew = true;
    }
    callback->Mention(call);
    holds.push_back(std::move(callback));
  }
  const uint32_t limit = limits_.max_handles();
  if (grew && callbacks_.size() > limit) {
    refusal = std::make_unique<Failure>(Failure::Limit("maxHandles", "callbacks", limit, callbacks_.size()));
  }
  return holds;
}

void CallbackTable::Erase(uint32_t id) {
  const std::lock_guard lock(mutex_);
  const auto found = callbacks_.find(id);
  // A later message may have registered a new callback under this id already.
  if (found != callbacks_.end() && found->second.expired()) callbacks_.erase(found);
}

std::shared_ptr<Callback> CallbackTable::Get(uint32_t id) {
  const std::lock_guard lock(mutex_);
  const auto found = callbacks_.find(id);
  auto callback = found == callbacks_.end() ? nullptr : found->second.lock();
  if (callback) return callback;
  throw Failure::Invalid(Concat("callback ", id, " is not among those that the message lists"));
}

std::shared_ptr<Listener> CallbackTable::ListenerFor(const v1::Value& value) {
  if (value.has_callback()) return Get(value.callback());
  if (value.has_sink()) return sinks_.SinkFor(value.sink());
  throw Failure::Expected("a function", value);
}

ObjectRef CallbackTable::Implement(const NativeType& type, const v1::Implementation& implementation) {
  return Get(implementation.callback())->Implement(client_.marshal_context(), type, implementation);
}

std::shared_ptr<DestructorArgument> CallbackTable::MakeDestructor() {
  return std::make_shared<Destructor>(client_.weak_from_this());
}

std::optional<CallbackRegistry::KnownCallback> CallbackTable::CallbackAt(const void* function) {
  const auto callback = std::dynamic_pointer_cast<Callback>(Closure::TargetAt(function));
  if (!callback || callback->client().get() != &client_) return std::nullopt;
  return KnownCallback{callback->id(), callback};
}

size_t CallbackTable::size() {
  const std::lock_guard lock(mutex_);
  return callbacks_.size();
}

}  // namespace outrigger
