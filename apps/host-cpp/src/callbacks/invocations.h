#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "scheduling/job-queue.h"
#include "protocol/attachments.h"

namespace outrigger {

// The threads that wait for one client's callbacks to answer.
class Invocations {
 public:
  struct Answer {
    const v1::Return* reply;
    Attachments attachments;
    std::vector<Hold> callbacks;
  };

  // Has `send` ask the client under a new id, and runs the calls made within it until the answer comes.
  // Gives nothing if the client leaves first.
  std::optional<Answer> Ask(const std::function<void(uint32_t id)>& send);

  // An answer that nobody waits for is dropped.
  void Deliver(Answer answer);
  // Null if the invocation has been answered.
  std::shared_ptr<JobQueue> QueueOf(uint32_t id);
  void Close();

 private:
  struct Waiter {
    JobQueue queue;
    std::optional<Answer> answer;
  };

  std::shared_ptr<Waiter> Remove(uint32_t id);

  std::mutex mutex_;
  std::unordered_map<uint32_t, std::shared_ptr<Waiter>> waiters_;
  uint32_t last_id_ = 0;
  bool closed_ = false;
};

}  // namespace outrigger
