#pragma once

#include <memory>
#include <mutex>
#include <unordered_map>

#include "scheduling/library-thread.h"
#include "protocol/attachments.h"

namespace outrigger {

// A call, from its arrival to its result.
struct PendingCall {
  enum class State : uint8_t { kQueued, kRunning, kWithdrawn };

  // What the call holds only until it is answered.
  struct Contents {
    Attachments attachments;
    std::vector<Hold> callbacks;
  };

  // Valid while `contents` has its attachments.
  const v1::Call* call = nullptr;
  Contents contents;

  // The rest is guarded by `CallTable`.
  size_t bytes = 0;
  State state = State::kQueued;
  LibraryThread::Worker* worker = nullptr;
  // Why it fails, whatever the library returns.
  std::unique_ptr<Failure> failure;
};

// One client's unanswered calls.
class CallTable {
 public:
  explicit CallTable(const v1::Limits& limits) : limits_(limits) {}

  // Throws if the call is past a limit.
  void Admit(const std::shared_ptr<PendingCall>& pending);
  // False if the call was withdrawn, and must not run.
  bool Start(PendingCall& pending);
  // Gives the failure that `Fail` left for it, if any.
  std::unique_ptr<Failure> Finish(PendingCall& pending);

  // True if the call was still queued, and is now withdrawn.
  bool Cancel(uint32_t id);
  // Makes a running call fail. False if there is no such call.
  bool Fail(uint32_t id, const Failure& failure);
  // Withdraws all that are queued, and admits no more.
  void Close();

  // `preferred` if it is running, else a call that is on a library thread, else 0.
  uint32_t InProgress(uint32_t preferred);
  bool empty();
  size_t queued_bytes();

 private:
  PendingCall::Contents Withdraw(PendingCall& pending);

  const v1::Limits& limits_;
  std::mutex mutex_;
  std::unordered_map<uint32_t, std::shared_ptr<PendingCall>> calls_;
  // The ids of those that are on a library thread.
  std::vector<uint32_t> running_;
  size_t bytes_ = 0;
  bool closed_ = false;
};

}  // namespace outrigger
