#include "session/message-router.h"

#include "platform/process.h"
#include "session/call-runner.h"
#include "values/narrow-text.h"
#include "values/recycled.h"

namespace outrigger {

MessageRouter::MessageRouter(Library& library, SessionTable& sessions, std::shared_ptr<Carrier> carrier)
    : library_(library), sessions_(sessions), carrier_(std::move(carrier)), blobs_(sessions.limits) {}

// NOLINTNEXTLINE(bugprone-exception-escape): `Post` only throws before there is a library thread.
MessageRouter::~MessageRouter() {
  if (session_) sessions_.End(session_, {});
}

MessageRouter::Batch MessageRouter::Parse(std::string_view bytes) {
  struct RecycledBatch final : LocalMessage<v1::AttachRequest>, Recycled<RecycledBatch> {};
  // NOLINTNEXTLINE(modernize-make-shared): that would not use the type's own `operator new`.
  Batch batch(new RecycledBatch);
  ParseRequest(bytes, **batch);
  return batch;
}

void MessageRouter::Route(const Batch& batch) {
  for (v1::ClientMessage& message : *(*batch)->mutable_messages()) {
    if (!session_) {
      OpenSession(message);
    } else if (message.has_chunk()) {
      blobs_.Add(message.chunk(), session_->calls.queued_bytes());
    } else {
      Attachments attachments = blobs_.Take();
      attachments.batch = batch;
      Dispatch(message, std::move(attachments));
    }
  }
  EnqueueReleases();
  sessions_.scheduler.library.Post(jobs_);
}

void MessageRouter::EndSession() {
  if (!session_) throw Status{Status::kInvalidArgument, "The stream ended before its hello."};
  sessions_.End(session_, {});
}

void MessageRouter::OpenSession(const v1::ClientMessage& message) {
  if (!message.has_hello()) throw Status{Status::kInvalidArgument, "The first message must be a hello."};
  if (message.hello().protocol_version() != kProtocolVersion) {
    throw Status{Status::kFailedPrecondition,
                 Concat("The client speaks protocol version ", message.hello().protocol_version(), ", and the host ",
                        kProtocolVersion, ". Use the same release of Outrigger for both.")};
  }
  const v1::Contract& contract = library_.contract();
  if (message.hello().digest() != contract.digest()) {
    throw Status{Status::kFailedPrecondition,
                 Concat("The host serves another contract: ", contract.name(), ", with digest ", contract.digest(),
                        ". Use the same binding for the client and the host.")};
  }
  session_ = sessions_.Open(library_, carrier_);
  session_->Greet(message.hello());

  v1::HostMessage reply;
  v1::Welcome& welcome = *reply.mutable_welcome();
  welcome.set_session(session_->name);
  welcome.set_pid(CurrentProcessId());
  *welcome.mutable_limits() = sessions_.limits;
  welcome.set_converts_text(NarrowText::HasCodePage());
  welcome.set_takes_lengths(true);
  welcome.set_shares_memory(shares_memory_);
  welcome.set_takes_links(sessions_.scheduler.library.is_serial());
  session_->Send(reply);
}

void MessageRouter::Dispatch(v1::ClientMessage& message, Attachments attachments) {
  switch (message.kind_case()) {
    case v1::ClientMessage::kCall: return EnqueueCall(*message.mutable_call(), std::move(attachments));
    case v1::ClientMessage::kAnswer: {
      auto callbacks = session_->callbacks.Mention(message.answer().callbacks(), 0, attachments.refusal);
      return session_->invocations.Deliver({&message.answer(), std::move(attachments), std::move(callbacks)});
    }
    case v1::ClientMessage::kRelease: {
      const v1::Release& release = message.release();
      if (session_->handles.Has(release.id())) releases_.emplace_back(release.id(), release.count());
      return;
    }
    case v1::ClientMessage::kCancel: return CancelCall(message.cancel());
    case v1::ClientMessage::kOpen: return session_->subscriptions.Open(message.open());
    case v1::ClientMessage::kPull: {
      const auto subscription = session_->subscriptions.Find(message.pull());
      if (subscription) subscription->Pull();
      return;
    }
    case v1::ClientMessage::kSeal: {
      const auto subscription = session_->subscriptions.Find(message.seal().id());
      if (subscription) subscription->Seal(message.seal().discard());
      return;
    }
    default: throw Status{Status::kInvalidArgument, "A message is empty, of an unknown kind, or a second hello."};
  }
}

void MessageRouter::EnqueueCall(v1::Call& call, Attachments attachments) {
  auto pending = std::make_shared<PendingCall>();
  pending->call = &call;
  pending->contents.callbacks = session_->callbacks.Mention(call.callbacks(), call.id(), attachments.refusal);
  pending->contents.attachments = std::move(attachments);
  // A call that is made inside a callback runs on the thread that waits for that callback.
  const auto callback_queue = call.within() == 0 ? nullptr : session_->invocations.QueueOf(call.within());
  try {
    if (const auto& refusal = pending->contents.attachments.refusal) throw Failure(*refusal);
    // A draining host finishes the calls that it has accepted, so it must accept those that their callbacks make.
    if (sessions_.draining() && !callback_queue) throw Failure(v1::ERROR_CODE_UNAVAILABLE, "the host is shutting down");
    session_->calls.Admit(pending);
  } catch (const Failure& failure) {
    return RefuseCall(*session_, call.id(), failure);
  }

  const bool names_member = call.operation() <= v1::OPERATION_SET;
  const bool thread_safe = names_member && library_.IsThreadSafe(call.member());
  Job job = [session = session_, pending = std::move(pending)] { RunCall(*session, *pending); };
  if (callback_queue) return callback_queue->Post(std::move(job));
  if (thread_safe) return sessions_.scheduler.side_threads.Post(std::move(job));
  // Releases and calls keep the order in which the client sent them.
  EnqueueReleases();
  jobs_.push_back(std::move(job));
}

void MessageRouter::CancelCall(uint32_t id) {
  if (!session_->calls.Cancel(id)) return;
  RefuseCall(*session_, id, {v1::ERROR_CODE_CANCELLED, "the call was cancelled before it started"});
}

// Releasing a handle may run library code, so it is a job for the library thread.
void MessageRouter::EnqueueReleases() {
  if (releases_.empty()) return;
  jobs_.emplace_back([session = session_, releases = std::exchange(releases_, {})] {
    LibraryThread::Watch(session->inbox);
    for (const auto& [id, count] : releases) session->handles.Release(id, count);
  });
}

}  // namespace outrigger
