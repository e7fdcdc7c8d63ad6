#include "callbacks/callback.h"

#include "marshalling/callback-arguments.h"
#include "session/current-call.h"
#include "session/session.h"
#include "diagnostics/log.h"

namespace outrigger {

Callback::~Callback() {
  const auto client = session();
  if (!client || client->ended()) {
    Abandon();
    return;
  }
  client->callbacks.Erase(id());
  LocalMessage<v1::HostMessage> message;
  message->mutable_drop()->set_id(id());
  message->mutable_drop()->set_count(mentions_);
  client->Send(*message);
}

std::optional<std::string> Callback::Hear(const NativeCall& call) {
  const auto client = session();
  if (!client || client->ended()) return std::nullopt;
  client->callbacks.LetGo(key(), CallbackTable::Reason::kOnce);
  const uint32_t innermost = CurrentCall::Of(client.get());
  const uint32_t in_progress = innermost != 0 ? innermost : client->calls.InProgress(passed_by_);
  try {
    LocalMessage<v1::HostMessage> message;
    v1::Invoke& invoke = *message->mutable_invoke();
    invoke.set_callback(id());
    invoke.set_call(in_progress);
    invoke.set_member(call.member.value_or(0));
    CallbackArguments arguments(*client, call, invoke);
    auto answer = client->invocations.Ask([&](uint32_t invocation) {
      invoke.set_id(invocation);
      arguments.Send(*message);
    });
    if (!answer) {
      // Only a call that is running can take an exception. The library's own thread might die of one.
      return innermost != 0 ? std::optional<std::string>("the client has left") : std::nullopt;
    }
    if (answer->reply->has_failure()) return answer->reply->failure().message();
    arguments.Apply(*answer);
    return std::nullopt;
  } catch (Failure& failure) {
    failure.wire().set_message(Concat("in a callback: ", failure.what()));
    if (!client->calls.Fail(in_progress, failure)) Log::Warn(failure.what());
    return failure.what();
  }
}

ObjectRef Callback::Implement(Session& session, const NativeType& type, const v1::Implementation& implementation) {
  const v1::ClassType& spec = type.spec->class_type();
  const auto& supplied = implementation.members();
  const auto supplies = [&](uint32_t member) {
    return std::find(supplied.begin(), supplied.end(), member) != supplied.end();
  };
  if (!spec.has_implementable()) throw Failure::Expected(Concat("a handle to ", type.name()), "an object");
  for (const uint32_t member : spec.implementable().required()) {
    if (!supplies(member)) throw Failure::Invalid(Concat("the object lacks ", session.library.member(member).name()));
  }
  ObjectRef object;
  const std::lock_guard lock(implementations_mutex_);
  object = implementations_[&type].lock();
  if (object && !object->gone) return object;

  std::vector<void*> functions;
  for (const uint32_t member : spec.implementable().members()) {
    functions.push_back(supplies(member) ? PointerFor(session.library.HandlerPlanOf(member), member) : nullptr);
  }
  void* address =
      FunctionAt<void*(void* const*)>(session.library.Symbol(spec.implementable().constructor()))(functions.data());
  if (auto thrown = session.library.TakeException()) throw std::move(*thrown);
  ObjectRef made = session.objects->Make(address, type);
  made->implements = id();
  if (spec.has_release()) made->claim = {spec.release(), address};
  session.objects->Index(*made);
  session.objects->Keep(made.get(), {shared_from_this()});
  implementations_[&type] = made;
  return made;
}

}  // namespace outrigger
