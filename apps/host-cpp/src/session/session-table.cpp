#include "session/session-table.h"

#include "checking/checker.h"
#include "diagnostics/log.h"

namespace outrigger {

std::shared_ptr<Session> SessionTable::Open(Library& library, std::shared_ptr<Carrier> carrier) {
  const std::lock_guard lock(mutex_);
  if (draining_) throw Status{Status::kUnavailable, "The host is shutting down."};
  if (open_.size() >= limits.max_clients()) {
    throw Status{Status::kResourceExhausted, Concat("The host has ", open_.size(),
                                                    " clients, which is all that maxClients (--max-clients) allows.")};
  }
  auto session = std::make_shared<Session>(library, scheduler, hub_, limits, std::move(carrier));
  open_.emplace(session->name, session);
  ++unreleased_;
  Log::Debug(Concat("A client attached; there are ", open_.size(), "."));
  return session;
}

std::shared_ptr<Session> SessionTable::Find(const std::string& name) {
  const std::lock_guard lock(mutex_);
  const auto found = open_.find(name);
  return found == open_.end() ? nullptr : found->second;
}

void SessionTable::SetInbox(Session& session, std::shared_ptr<Inbox> inbox) {
  const std::lock_guard lock(mutex_);
  session.inbox = std::move(inbox);
}

void SessionTable::StartDraining() {
  for (const auto& session : All()) {
    std::unique_lock lock(mutex_);
    const std::shared_ptr<Inbox> inbox = session->inbox;
    lock.unlock();
    if (inbox) inbox->Read();
  }
  draining_ = true;
}

void SessionTable::End(const std::shared_ptr<Session>& session, Status status) {
  if (!session->End()) return;
  {
    const std::lock_guard lock(mutex_);
    open_.erase(session->name);
    Log::Debug(Concat("A client left; there are ", open_.size(), "."));
  }
  scheduler.library.Post([this, session, status = std::move(status)] {
    session->Release();
    if (Checker* checker = Checker::Active()) checker->ReportLeaks();
    session->carrier->Finish(status);
    const std::lock_guard lock(mutex_);
    --unreleased_;
    released_.notify_all();
  });
}

std::vector<std::shared_ptr<Session>> SessionTable::All() {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<Session>> all;
  all.reserve(open_.size());
  for (const auto& [name, session] : open_) all.push_back(session);
  return all;
}

bool SessionTable::HasCalls() {
  const auto all = All();
  return std::any_of(all.begin(), all.end(), [](const auto& session) { return !session->calls.empty(); });
}

bool SessionTable::EndAll(std::chrono::milliseconds timeout) {
  draining_ = true;
  for (const auto& session : All()) End(session, {Status::kUnavailable, "The host is shutting down."});
  std::unique_lock lock(mutex_);
  return released_.wait_for(lock, timeout, [this] { return unreleased_ == 0; });
}

}  // namespace outrigger
