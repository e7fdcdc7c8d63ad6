#include "session/call-runner.h"

#include "session/current-call.h"
#include "session/member-operations.h"
#include "session/memory-operations.h"

namespace outrigger {

namespace {

void CountHoldings(const Exchange& exchange) {
  v1::Record& record = *exchange.result.mutable_value()->mutable_record();
  const auto add = [&](const char* name, size_t count) {
    v1::Entry& entry = *record.add_entries();
    entry.set_name(name);
    entry.mutable_value()->set_int32(static_cast<int32_t>(count));
  };
  add("handles", exchange.session.handles.size());
  add("callbacks", exchange.session.callbacks.size());
  add("subscriptions", exchange.session.subscriptions.CountOpen());
}

void DisposeTarget(const Exchange& exchange) {
  if (const ObjectRef object = exchange.session.handles.Find(exchange.call.target())) {
    exchange.session.EndObject(object, Objects::Ending::kDisposed, false);
  }
}

void Perform(const Exchange& exchange) {
  switch (exchange.call.operation()) {
    case v1::OPERATION_UNSPECIFIED: return CallMember(exchange);
    case v1::OPERATION_GET: return GetMember(exchange);
    case v1::OPERATION_SET: return SetMember(exchange);
    case v1::OPERATION_APPLY: return ApplyFunction(exchange);
    case v1::OPERATION_DISPOSE: return DisposeTarget(exchange);
    case v1::OPERATION_LISTEN: return Listen(exchange);
    case v1::OPERATION_UNLISTEN: return Unlisten(exchange);
    case v1::OPERATION_STATS: return CountHoldings(exchange);
    case v1::OPERATION_ALLOCATE: return AllocateMemory(exchange);
    case v1::OPERATION_READ: return ReadMemory(exchange);
    case v1::OPERATION_WRITE: return WriteMemory(exchange);
    case v1::OPERATION_LOAD: return LoadElement(exchange);
    case v1::OPERATION_STORE: return StoreElement(exchange);
    case v1::OPERATION_ADDRESS: return AddressElement(exchange);
    case v1::OPERATION_READ_TEXT: return ReadMemoryAsText(exchange);
    default:
      throw Failure::Invalid(Concat("the native host has no operation ", static_cast<int>(exchange.call.operation())));
  }
}

// Null if it went well.
std::unique_ptr<Failure> Attempt(const Exchange& exchange, const v1::HostMessage& reply) {
  Session& session = exchange.session;
  try {
    // A client that does not read its results gets no more of them. One value, however large, is no sign of that.
    if (const size_t unread = session.carrier->backlog(); unread > session.limits.max_value_bytes())
      CheckQueuedBytes(session.limits, unread);
    const ShimFrame frame(session.library);
    Perform(exchange);
    MeasureMessage(reply);
    return nullptr;
  } catch (const Failure& failure) {
    return std::make_unique<Failure>(failure);
  } catch (const std::bad_alloc&) {
    return std::make_unique<Failure>(v1::ERROR_CODE_LIMIT, "the host ran out of memory");
  } catch (const std::exception& error) {
    return std::make_unique<Failure>(v1::ERROR_CODE_UNAVAILABLE, error.what());
  }
}

void Answer(Session& session, PendingCall& pending) {
  const uint32_t id = pending.call->id();
  const CurrentCall current(&session, id);
  LocalMessage<v1::HostMessage> reply;
  v1::Result& result = *reply->mutable_result();
  Outbound outbound(session.handles);
  auto failure = Attempt({session, *pending.call, pending.contents.attachments, result, outbound}, *reply);
  if (auto earlier = session.calls.Finish(pending)) failure = std::move(earlier);
  if (failure) {
    outbound.TakeBack();
    result.Clear();
    *result.mutable_failure() = failure->wire();
  }
  result.set_id(id);
  session.carrier->Add(*reply, outbound.blobs);
  outbound.Commit();
}

}  // namespace

void RunCall(Session& session, PendingCall& pending) {
  if (!session.calls.Start(pending)) return;
  const uint32_t id = pending.call->id();
  session.scheduler.journal.Started(id);
  Answer(session, pending);
  session.scheduler.journal.Finished(id);
  // The result may name a callback, so those are dropped behind it, but in the same batch.
  pending.contents.callbacks.clear();
  session.carrier->Flush();
}

void RefuseCall(Session& session, uint32_t id, const Failure& failure) {
  LocalMessage<v1::HostMessage> reply;
  reply->mutable_result()->set_id(id);
  *reply->mutable_result()->mutable_failure() = failure.wire();
  session.Send(*reply);
}

}  // namespace outrigger
