#include "session/call-runner.h"

#include "scheduling/jump-safe.h"
#include "session/current-call.h"
#include "session/member-operations.h"
#include "session/memory-operations.h"

namespace outrigger {

namespace {

// Reports how much the client holds, so that it can check for leaks.
void ReportStats(Session& session, const CallContext& context) {
  v1::Record& record = *context.result.mutable_value()->mutable_record();
  const auto add = [&](const char* name, size_t count) {
    v1::Entry& entry = *record.add_entries();
    entry.set_name(name);
    entry.mutable_value()->set_int32(static_cast<int32_t>(count));
  };
  add("handles", session.handles.size());
  add("callbacks", session.callbacks.size());
  add("subscriptions", session.subscriptions.CountOpen());
}

// Ends the call's target. Disposing a handle that has ended already is not an error.
void DisposeTarget(const CallContext& context) {
  if (const ObjectRef object = context.marshal.handles.Find(context.call.target())) {
    context.marshal.ender.EndObject(object, EndReason::kDisposed);
  }
}

// Runs the operation that the call asks for. Throws `Failure`.
void Dispatch(Session& session, const CallContext& context) {
  switch (context.call.operation()) {
    case v1::OPERATION_UNSPECIFIED: return CallMember(context);
    case v1::OPERATION_GET: return GetMember(context);
    case v1::OPERATION_SET: return SetMember(context);
    case v1::OPERATION_APPLY: return ApplyFunction(context);
    case v1::OPERATION_DISPOSE: return DisposeTarget(context);
    case v1::OPERATION_LISTEN: return Listen(session, context);
    case v1::OPERATION_UNLISTEN: return Unlisten(session, context);
    case v1::OPERATION_STATS: return ReportStats(session, context);
    case v1::OPERATION_ALLOCATE: return AllocateMemory(context);
    case v1::OPERATION_READ: return ReadMemory(context);
    case v1::OPERATION_WRITE: return WriteMemory(context);
    case v1::OPERATION_LOAD: return LoadElement(context);
    case v1::OPERATION_STORE: return StoreElement(context);
    case v1::OPERATION_ADDRESS: return AddressElement(context);
    case v1::OPERATION_READ_TEXT: return ReadMemoryAsText(context);
    default:
      throw Failure::Invalid(Concat("the native host has no operation ", static_cast<int>(context.call.operation())));
  }
}

// Runs the call's operation. Returns why it failed, or null if it succeeded.
std::unique_ptr<Failure> TryDispatch(Session& session, const CallContext& context, const v1::HostMessage& reply) {
  try {
    // A client that does not read its results gets no more of them. A backlog that one large value
    // could explain does not count.
    const size_t unread = session.carrier->backlog();
    if (unread > session.limits.max_value_bytes()) CheckQueuedBytes(session.limits, unread);
    const ShimFrame frame(session.library);
    Dispatch(session, context);
    // This throws if the result is too large to send.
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

// A call, from when it starts until its result has been sent.
class RunningCall {
 public:
  RunningCall(Session& session, PendingCall& pending)
      : session_(session),
        pending_(pending),
        id_(pending.call->id()),
        current_(&session, id_),
        encoding_(session.handles),
        context_{session.marshal_context(), *pending.call, pending.contents.attachments, *reply_->mutable_result(),
                 encoding_} {}

  void Run() {
    if (!session_.links.Resolve(*pending_.call)) return LetClientMakeCall();
    is_journalled_ = true;
    session_.scheduler.journal.Started(id_);
    Reply(TryDispatch(session_, context_, *reply_));
  }

  void OnSkipped() {
    Reply(std::make_unique<Failure>(v1::ERROR_CODE_JUMPED,
                                    "the library left this call by longjmp, and with it the callback that made it"));
  }

 private:
  // A link does not hold. The client makes the right call within an invocation, so that it keeps its place.
  void LetClientMakeCall() {
    session_.calls.SetAside(pending_);
    const JumpSafe<std::function<void(uint32_t)>> send([this](uint32_t invocation) {
      LocalMessage<v1::HostMessage> message;
      message->mutable_invoke()->set_id(invocation);
      message->mutable_invoke()->set_call(id_);
      session_.Send(*message);
    });
    session_.invocations.SendAndWait(*send);
    Reply(std::make_unique<Failure>(v1::ERROR_CODE_UNLINKED, "the call is linked to a result of another type"));
  }

  void Reply(std::unique_ptr<Failure> failure) {
    v1::Result& result = context_.result;
    // A callback that failed during the call is the first cause, so its failure is the one reported.
    if (auto earlier = session_.calls.Finish(pending_)) failure = std::move(earlier);
    if (failure) {
      encoding_.Rollback();
      result.Clear();
      *result.mutable_failure() = failure->wire();
    }
    result.set_id(id_);
    session_.WarnOfFreedCopies();
    session_.carrier->Add(*reply_, encoding_.blobs);
    session_.links.Remember(result);
    encoding_.Commit();
    encoding_.blobs.clear();
    encoding_.DropCallbacks();
    AddWeights();
    if (is_journalled_) session_.scheduler.journal.Finished(id_);
    // The result may name one of the callbacks, so their `Drop` messages follow it in the same batch.
    pending_.contents.callbacks.clear();
    session_.carrier->Flush();
  }

  void AddWeights() {
    for (const auto& [handle, bytes] : encoding_.weights) {
      LocalMessage<v1::HostMessage> message;
      message->mutable_weight()->set_handle(handle);
      message->mutable_weight()->set_bytes(bytes);
      session_.carrier->Add(*message);
    }
  }

  Session& session_;
  PendingCall& pending_;
  const uint32_t id_;
  const CurrentCall current_;
  LocalMessage<v1::HostMessage> reply_;
  EncodeContext encoding_;
  const CallContext context_;
  bool is_journalled_ = false;
};

}  // namespace

void RunCall(Session& session, PendingCall& pending) {
  const bool is_outermost = !JobQueue::IsCurrent();
  if (is_outermost) LibraryThread::Watch(session.inbox);
  if (session.calls.Start(pending)) JumpSafe<RunningCall>(session, pending)->Run();
  // The thread has stopped watching if it slept while it waited for a callback's answer.
  if (is_outermost) LibraryThread::Watch(session.inbox);
}

void RefuseCall(Session& session, uint32_t id, const Failure& failure) {
  LocalMessage<v1::HostMessage> reply;
  reply->mutable_result()->set_id(id);
  *reply->mutable_result()->mutable_failure() = failure.wire();
  session.links.Remember(reply->result());
  session.Send(*reply);
}

}  // namespace outrigger
