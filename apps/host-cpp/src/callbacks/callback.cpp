#include "callbacks/callback.h"

#include "callbacks/callback-frame.h"
#include "diagnostics/log.h"
#include "scheduling/jump-safe.h"

namespace outrigger {

Callback::~Callback() {
  const auto client = this->client();
  if (!client || client->ended()) {
    // It ends only because the client has left, so the library may still have its pointers.
    Abandon();
    return;
  }
  client->EraseCallback(id());
  LocalMessage<v1::HostMessage> message;
  message->mutable_drop()->set_id(id());
  message->mutable_drop()->set_count(mentions_);
  client->Send(*message);
}

std::optional<std::string> Callback::Invoke(const NativeCall& call) {
  const JumpSafe<std::shared_ptr<ClientLink>> held(this->client());
  const std::shared_ptr<ClientLink>& client = *held;
  if (!client || client->ended()) {
    return call.plan.signature.unwinds() ? std::optional<std::string>("the client has left") : std::nullopt;
  }
  client->retention_table().Release(key(), RetainReason::kUntilCalled);
  // The invocation belongs to the call on this thread. On one of the library's own threads there
  // is none, and the best guess is the call that passed the callback.
  const uint32_t innermost = client->CallOnThisThread();
  const uint32_t in_progress = innermost != 0 ? innermost : client->RunningCall(last_passed_by_);
  try {
    const JumpSafe<LocalMessage<v1::HostMessage>> message;
    v1::Invoke& invoke = *(*message)->mutable_invoke();
    invoke.set_callback(id());
    invoke.set_call(in_progress);
    invoke.set_member(call.member.value_or(0));
    const JumpSafe<CallbackFrame> frame(*client, call, invoke);
    const JumpSafe<std::function<void(uint32_t)>> send([&](uint32_t invocation) {
      invoke.set_id(invocation);
      frame->Send(**message);
    });
    auto answer = client->invocation_table().SendAndWait(*send);
    if (!answer) {
      // The shim turns a failure into an exception. A running call can catch that, but it might
      // kill one of the library's own threads.
      if (innermost == 0) return std::nullopt;
      return "the client has left";
    }
    if (answer->reply->has_failure()) return answer->reply->failure().message();
    frame->ApplyAnswer(*answer, in_progress);
    return std::nullopt;
  } catch (Failure& failure) {
    // The host could not marshal a value. The client must be told, so the running call fails.
    failure.wire().set_message(Concat("in a callback: ", failure.what()));
    if (!client->FailCall(in_progress, failure)) Log::Warn(failure.what());
    return failure.what();
  }
}

ObjectRef Callback::Implement(const MarshalContext& marshal, const NativeType& type,
                              const v1::Implementation& implementation) {
  const v1::ClassType& spec = type.spec->class_type();
  const auto& supplied = implementation.members();
  const auto supplies = [&](uint32_t member) {
    return std::find(supplied.begin(), supplied.end(), member) != supplied.end();
  };
  if (!spec.has_implementable()) throw Failure::Expected(Concat("a handle to ", type.name()), "an object");
  for (const uint32_t member : spec.implementable().required()) {
    if (!supplies(member)) throw Failure::Invalid(Concat("the object lacks ", marshal.library.member(member).name()));
  }
  // This is declared first, so that an invalidated object is dropped after the lock is released.
  ObjectRef object;
  const std::lock_guard lock(implementations_mutex_);
  object = implementations_[&type].lock();
  if (object && !object->invalidated) return object;

  // The shim's constructor takes a function for each method, or null where there is no override.
  std::vector<void*> functions;
  for (const uint32_t member : spec.implementable().members()) {
    void* function = nullptr;
    if (supplies(member)) function = PointerForMethod(marshal.library.HandlerPlanOf(member), member);
    functions.push_back(function);
  }
  void* constructor = marshal.library.Symbol(spec.implementable().constructor());
  void* address = FunctionAt<void*(void* const*)>(constructor)(functions.data());
  if (auto thrown = marshal.library.TakeException()) throw std::move(*thrown);
  ObjectRef made = marshal.objects.Make(address, type);
  made->implements = id();
  if (spec.has_release()) made->ownership = {spec.release(), address};
  marshal.objects.Index(*made);
  marshal.objects.Keep(made.get(), {shared_from_this()});
  implementations_[&type] = made;
  return made;
}

}  // namespace outrigger
