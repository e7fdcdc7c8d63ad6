#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_set>

#include "callbacks/callback-table.h"
#include "callbacks/client-link.h"
#include "events/event-hub.h"
#include "events/event-registrations.h"
#include "events/subscription-table.h"
#include "protocol/carrier.h"
#include "session/call-table.h"
#include "session/link-table.h"

namespace outrigger {

// All that the host holds for one client, from its hello until it leaves. Any thread may use it.
//
// It owns the client's tables and wires them together. The lower layers see it only through
// `ClientLink` and `MarshalContext`.
class Session final : public ClientLink, private ObjectEnder, private Advisor {
 public:
  Session(Library& library, Scheduler& scheduler, EventHub& hub, const v1::Limits& limits,
          std::shared_ptr<Carrier> carrier);

  using ClientLink::Send;
  void Send(const v1::HostMessage& message, const std::vector<Blob>& blobs) override;
  [[nodiscard]] bool ended() const override { return ended_; }
  const MarshalContext& marshal_context() override { return marshal_; }

  // Says what the client's hello asked for. Call it before any call runs.
  void Greet(const v1::Hello& hello) { marshal_.sends_echoes = hello.takes_echoes(); }

  // Warns of each freed copy that the library has used, and each member whose oldest copies have had to go.
  void WarnOfFreedCopies();

  // Removes the listener with this key from every event. This may run library code.
  void Unlisten(uint64_t listener);

  // The first step of leaving: withdraws the queued calls, and wakes every thread that waits for
  // the client. Returns false if the session had ended already.
  bool End();
  // The second step: releases all that the client had in the library. Call it on a library thread.
  void Release();

  // A random name that nobody can guess. `Subscribe` streams find the session by it.
  const std::string name;
  Library& library;
  Scheduler& scheduler;
  EventHub& hub;
  const v1::Limits& limits;
  const std::shared_ptr<Carrier> carrier;
  // Null unless the client shares memory. `SessionTable::SetInbox` sets it, before the client's first call.
  std::shared_ptr<Inbox> inbox;
  // This is shared with the objects themselves, which may outlive the session.
  const std::shared_ptr<ObjectTable> objects;
  HandleTable handles;
  CallTable calls;
  LinkTable links;
  SubscriptionTable subscriptions;
  CallbackTable callbacks;
  InvocationTable invocations;
  EventRegistrations registrations;

 private:
  void EndObject(const ObjectRef& object, EndReason reason) override;
  void Warn(const std::string& text) override;

  void Flush() override { carrier->Flush(); }
  InvocationTable& invocation_table() override { return invocations; }
  RetentionTable& retention_table() override { return retained_; }
  void EraseCallback(uint32_t id) override { callbacks.Erase(id); }
  [[nodiscard]] uint32_t CallOnThisThread() const override;
  uint32_t RunningCall(uint32_t preferred) override { return calls.InProgress(preferred); }
  void KeepDuringCall(uint32_t id, std::vector<std::shared_ptr<Buffer>> copies) override;
  bool FailCall(uint32_t id, const Failure& failure) override { return calls.Fail(id, failure); }

  RetentionTable retained_;
  MarshalContext marshal_;
  std::mutex warnings_mutex_;
  std::unordered_set<std::string> warnings_;
  std::atomic<bool> ended_ = false;
};

}  // namespace outrigger
