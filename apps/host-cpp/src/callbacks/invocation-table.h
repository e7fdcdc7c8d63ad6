#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "protocol/attachments.h"
#include "scheduling/job-queue.h"

namespace outrigger {

// The invocations of one client's callbacks that have not been answered yet. A thread of the
// library waits for each of them.
class InvocationTable {
 public:
  // The client's answer to an invocation, with all that must stay alive while it is decoded.
  struct Answer {
    const v1::Return* reply;
    Attachments attachments;
    std::vector<Hold> callbacks;
  };

  // `library` takes the calls of a callback that the library has left by a jump. Waiting threads poll
  // `inbox`, once that is set.
  InvocationTable(LibraryThread& library, const std::shared_ptr<Inbox>& inbox) : library_(library), inbox_(inbox) {}

  // Calls `send` with a new invocation id, and waits for the answer. Meanwhile this thread runs the
  // calls that the client makes within the callback. Returns nothing if the client leaves first.
  std::optional<Answer> SendAndWait(const std::function<void(uint32_t id)>& send);

  // Wakes the thread that waits for this answer. An answer that nobody waits for is dropped.
  void Deliver(Answer answer);
  // Returns the queue for calls made within an invocation, or null if it has been answered.
  std::shared_ptr<JobQueue> QueueOf(uint32_t id);
  // Wakes every waiting thread with no answer. The client has left.
  void Close();

 private:
  struct Waiter {
    JobQueue queue;
    std::optional<Answer> answer;
  };

  // One thread's wait for an answer.
  struct Wait {
    explicit Wait(InvocationTable& table) : table(table) {}
    void OnSkipped();

    InvocationTable& table;
    const std::shared_ptr<Waiter> waiter = std::make_shared<Waiter>();
    uint32_t id = 0;
  };

  std::shared_ptr<Waiter> Remove(uint32_t id);

  LibraryThread& library_;
  const std::shared_ptr<Inbox>& inbox_;
  std::mutex mutex_;
  std::unordered_map<uint32_t, std::shared_ptr<Waiter>> waiters_;
  uint32_t last_id_ = 0;
  bool closed_ = false;
};

}  // namespace outrigger
