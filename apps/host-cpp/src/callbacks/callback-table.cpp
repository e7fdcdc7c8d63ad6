#include "callbacks/callback-table.h"

#include "session/session.h"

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
      entry = callback = std::make_shared<Callback>(session_.weak_from_this(), id);
      grew = true;
    }
    callback->Mention(call);
    holds.push_back(std::move(callback));
  }
  const uint32_t most = session_.limits.max_handles();
  if (grew && callbacks_.size() > most)
    refusal = std::make_unique<Failure>(Failure::Limit("maxHandles", "callbacks", most, callbacks_.size()));
  return holds;
}

void CallbackTable::Erase(uint32_t id) {
  const std::lock_guard lock(mutex_);
  const auto found = callbacks_.find(id);
  // A new mention may have taken its place already.
  if (found != callbacks_.end() && found->second.expired()) callbacks_.erase(found);
}

std::shared_ptr<Callback> CallbackTable::Get(uint32_t id) {
  const std::lock_guard lock(mutex_);
  const auto found = callbacks_.find(id);
  if (auto callback = found == callbacks_.end() ? nullptr : found->second.lock()) return callback;
  throw Failure::Invalid(Concat("callback ", id, " is not among those that the message lists"));
}

std::shared_ptr<Listener> CallbackTable::ListenerFor(const v1::Value& value) {
  if (value.has_callback()) return Get(value.callback());
  if (value.has_sink()) return session_.subscriptions.SinkFor(value.sink());
  throw Failure::Expected("a function", value);
}

void CallbackTable::Keep(std::shared_ptr<Listener> listener, Reason reason) {
  const std::lock_guard lock(mutex_);
  Holding& holding = holdings_[listener->key()];
  ++holding.counts.at(static_cast<size_t>(reason));
  holding.listener.swap(listener);
}

void CallbackTable::LetGo(uint64_t key, Reason reason) {
  std::shared_ptr<Listener> dropped;
  const std::lock_guard lock(mutex_);
  const auto found = holdings_.find(key);
  if (found == holdings_.end()) return;
  auto& counts = found->second.counts;
  size_t& count = counts.at(static_cast<size_t>(reason));
  if (count > 0) --count;
  if (counts != Holding{}.counts) return;
  dropped = std::move(found->second.listener);
  holdings_.erase(found);
}

void CallbackTable::Forget(uint64_t key) {
  std::unique_lock lock(mutex_);
  const auto forgotten = holdings_.extract(key);
  lock.unlock();
  if (forgotten) forgotten.mapped().listener->Abandon();
}

void CallbackTable::Close() {
  std::unique_lock lock(mutex_);
  const auto holdings = std::exchange(holdings_, {});
  lock.unlock();
  for (const auto& [key, holding] : holdings) holding.listener->Abandon();
}

size_t CallbackTable::size() {
  const std::lock_guard lock(mutex_);
  return callbacks_.size();
}

}  // namespace outrigger
