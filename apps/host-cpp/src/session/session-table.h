#pragma once

#include <condition_variable>
#include <mutex>
#include <unordered_map>

#include "session/session.h"

namespace outrigger {

// All of the host's open sessions, by name. Any thread may use it.
class SessionTable {
 public:
  SessionTable(const v1::Limits& limits, Scheduler& scheduler) : limits(limits), scheduler(scheduler) {}

  // Throws `Status` if the host is full or shutting down.
  std::shared_ptr<Session> Open(Library& library, std::shared_ptr<Carrier> carrier);
  // Null if there is no session of this name.
  std::shared_ptr<Session> Find(const std::string& name);
  void SetInbox(Session& session, std::shared_ptr<Inbox> inbox);
  // Ends a session. Its carrier finishes with `status` once the library thread has released its objects.
  void End(const std::shared_ptr<Session>& session, Status status);

  // Takes the calls that wait in inboxes. From then on, no session is opened and no new call is accepted.
  void StartDraining();
  [[nodiscard]] bool draining() const { return draining_; }
  // Whether any session has a call that is queued or running.
  bool HasCalls();
  // Ends every session. Returns false if the library thread has not released their objects in time.
  bool EndAll(std::chrono::milliseconds timeout);

  const v1::Limits& limits;
  Scheduler& scheduler;

 private:
  std::vector<std::shared_ptr<Session>> All();

  EventHub hub_;
  std::atomic<bool> draining_ = false;
  std::mutex mutex_;
  std::unordered_map<std::string, std::shared_ptr<Session>> open_;
  // How many sessions, open or ended, may still hold objects in the library.
  size_t unreleased_ = 0;
  std::condition_variable released_;
};

}  // namespace outrigger
