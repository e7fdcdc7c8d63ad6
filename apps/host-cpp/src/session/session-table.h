#pragma once

#include <condition_variable>
#include <mutex>
#include <unordered_map>

#include "session/session.h"

namespace outrigger {

// All of the host's clients.
class SessionTable {
 public:
  SessionTable(const v1::Limits& limits, Scheduler& scheduler) : limits(limits), scheduler(scheduler) {}

  // Throws `Status` if the host takes no more clients.
  std::shared_ptr<Session> Open(Library& library, std::shared_ptr<Carrier> carrier);
  // Null if there is none of this name.
  std::shared_ptr<Session> Find(const std::string& name);
  // Ends a session, and once all that it had is released, its stream.
  void End(const std::shared_ptr<Session>& session, Status status);

  void StartDraining() { draining_ = true; }
  [[nodiscard]] bool draining() const { return draining_; }
  bool HasCalls();
  // False if the library thread has not released everything in time.
  bool EndAll(std::chrono::milliseconds patience);

  const v1::Limits& limits;
  Scheduler& scheduler;

 private:
  std::vector<std::shared_ptr<Session>> All();

  EventHub hub_;
  std::atomic<bool> draining_ = false;
  std::mutex mutex_;
  std::unordered_map<std::string, std::shared_ptr<Session>> open_;
  size_t unreleased_ = 0;
  std::condition_variable released_;
};

}  // namespace outrigger
