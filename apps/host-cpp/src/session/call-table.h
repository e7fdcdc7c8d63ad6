#pragma once

#include <memory>
#include <mutex>
#include <unordered_map>

#include "objects/kept-copies.h"
#include "protocol/attachments.h"
#include "scheduling/library-thread.h"

namespace outrigger {

// A call, from its arrival until its result. A withdrawn call is one that was cancelled, or whose
// client left, before it started.
struct PendingCall {
  enum class State : uint8_t { kQueued, kRunning, kWithdrawn };

  // What the call keeps alive until it is answered or withdrawn.
  struct Contents {
    Attachments attachments;
    std::vector<Hold> callbacks;
  };

  // The request. The attachments in `contents` own its memory.
  v1::Call* call = nullptr;
  Contents contents;

  // `CallTable`'s lock guards the remaining fields.

  // What the call counts for against the client's limit on queued bytes.
  size_t bytes = 0;
  State state = State::kQueued;
  // The library thread that is running it, or null if there is none.
  LibraryThread::Worker* worker = nullptr;
  // If this is set, the call fails with it, whatever the library returns.
  std::unique_ptr<Failure> failure;
  // The copies of what its callbacks have answered, and how many answers there were.
  KeptCopies answers;
  uint64_t answer_count = 0;
};

// One client's unanswered calls. It enforces the limits on them, and decides the race between
// starting a call and cancelling it. Any thread may use it.
class CallTable {
 public:
  explicit CallTable(const v1::Limits& limits) : limits_(limits) {}

  // Adds a call that has arrived. Throws `Failure` if it would pass a limit.
  void Admit(const std::shared_ptr<PendingCall>& pending);
  // Marks a call as running. Returns false if it was withdrawn, and must not run.
  bool Start(PendingCall& pending);
  // Says that a call which has started will run no library code, so no callback belongs to it.
  void SetAside(const PendingCall& pending);
  // Removes a call that has run. Returns the failure that `Fail` left for it, if any.
  std::unique_ptr<Failure> Finish(PendingCall& pending);

  // Withdraws a call if it is still queued, and returns whether it did. For a running call, it
  // notes the time, so that a thread that is stuck in it can be detected.
  bool Cancel(uint32_t id);
  // Makes a running call fail when it returns. Returns false if no such call is running.
  bool Fail(uint32_t id, const Failure& failure);
  // Keeps copies until a running call has ended. Returns its member if older ones had to go to make room.
  std::optional<uint32_t> Keep(uint32_t id, std::vector<std::shared_ptr<Buffer>> copies);
  // Withdraws every queued call, and admits no more.
  void Close();

  // Returns `preferred` if that call is running, or else any call on a library thread, or else 0.
  uint32_t InProgress(uint32_t preferred);
  bool empty();
  size_t queued_bytes();

 private:
  // Returns the call's contents, which the caller must drop after it releases the lock.
  PendingCall::Contents Withdraw(PendingCall& pending);

  const v1::Limits& limits_;
  std::mutex mutex_;
  std::unordered_map<uint32_t, std::shared_ptr<PendingCall>> calls_;
  // The ids of the calls that are running on a library thread.
  std::vector<uint32_t> running_;
  size_t bytes_ = 0;
  bool closed_ = false;
};

}  // namespace outrigger
