#include "session/call-table.h"

namespace outrigger {

namespace {

// About how many bytes a call takes in the job queue. A withdrawn call still takes them, until the
// queue reaches it.
constexpr size_t kCallOverhead = 256;

}  // namespace

void CallTable::Admit(const std::shared_ptr<PendingCall>& pending) {
  const size_t size = pending->call->ByteSizeLong();
  // The limit is meant for values, so the rest of the message gets an allowance on top of it.
  if (size > limits_.max_value_bytes() + kCallOverhead) CheckValueSize(limits_, size);
  pending->bytes = size + pending->contents.attachments.blob_bytes;
  const std::lock_guard lock(mutex_);
  if (closed_) throw Failure(v1::ERROR_CODE_UNAVAILABLE, "the host is shutting down");
  if (calls_.size() >= limits_.max_queued_calls()) {
    throw Failure::Limit("maxQueuedCalls", "unanswered calls", limits_.max_queued_calls(), calls_.size() + 1);
  }
  CheckQueuedBytes(limits_, bytes_ + pending->bytes);
  if (!calls_.try_emplace(pending->call->id(), pending).second) throw Failure::Invalid("another call has this id");
  bytes_ += pending->bytes + kCallOverhead;
}

bool CallTable::Start(PendingCall& pending) {
  const std::lock_guard lock(mutex_);
  bytes_ -= kCallOverhead;
  if (pending.state == PendingCall::State::kWithdrawn) return false;
  pending.state = PendingCall::State::kRunning;
  pending.worker = LibraryThread::Current();
  if (pending.worker != nullptr) running_.push_back(pending.call->id());
  return true;
}

void CallTable::SetAside(const PendingCall& pending) {
  const std::lock_guard lock(mutex_);
  std::erase(running_, pending.call->id());
}

std::unique_ptr<Failure> CallTable::Finish(PendingCall& pending) {
  const std::lock_guard lock(mutex_);
  bytes_ -= pending.bytes;
  std::erase(running_, pending.call->id());
  calls_.erase(pending.call->id());
  return std::move(pending.failure);
}

PendingCall::Contents CallTable::Withdraw(PendingCall& pending) {
  pending.state = PendingCall::State::kWithdrawn;
  bytes_ -= pending.bytes;
  return std::move(pending.contents);
}

bool CallTable::Cancel(uint32_t id) {
  PendingCall::Contents dropped;
  const std::lock_guard lock(mutex_);
  const auto found = calls_.find(id);
  if (found == calls_.end()) return false;
  PendingCall& pending = *found->second;
  if (pending.state == PendingCall::State::kRunning) {
    if (pending.worker != nullptr) pending.worker->cancelled = LibraryThread::Clock::now();
    return false;
  }
  dropped = Withdraw(pending);
  calls_.erase(found);
  return true;
}

bool CallTable::Fail(uint32_t id, const Failure& failure) {
  const std::lock_guard lock(mutex_);
  const auto found = calls_.find(id);
  if (found == calls_.end() || found->second->state != PendingCall::State::kRunning) return false;
  if (!found->second->failure) found->second->failure = std::make_unique<Failure>(failure);
  return true;
}

std::optional<uint32_t> CallTable::Keep(uint32_t id, std::vector<std::shared_ptr<Buffer>> copies) {
  auto group = std::make_shared<CopyGroup>(std::move(copies), CopyGroups{});
  CopyGroups dropped;
  const std::lock_guard lock(mutex_);
  const auto found = calls_.find(id);
  if (found == calls_.end() || found->second->state != PendingCall::State::kRunning) return std::nullopt;
  PendingCall& pending = *found->second;
  const bool is_over_budget = pending.answers.Keep(0, ++pending.answer_count, std::move(group), dropped);
  return is_over_budget ? std::optional(pending.call->member()) : std::nullopt;
}

void CallTable::Close() {
  std::vector<PendingCall::Contents> dropped;
  const std::lock_guard lock(mutex_);
  closed_ = true;
  std::erase_if(calls_, [&](const auto& entry) {
    const bool queued = entry.second->state == PendingCall::State::kQueued;
    if (queued) dropped.push_back(Withdraw(*entry.second));
    return queued;
  });
}

uint32_t CallTable::InProgress(uint32_t preferred) {
  const std::lock_guard lock(mutex_);
  const auto found = calls_.find(preferred);
  if (found != calls_.end() && found->second->state == PendingCall::State::kRunning) return preferred;
  return running_.empty() ? 0 : running_.front();
}

bool CallTable::empty() {
  const std::lock_guard lock(mutex_);
  return calls_.empty();
}

size_t CallTable::queued_bytes() {
  const std::lock_guard lock(mutex_);
  return bytes_;
}

}  // namespace outrigger
