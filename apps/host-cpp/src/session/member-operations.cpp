#include "session/member-operations.h"

#include "marshalling/function-call.h"
#include "marshalling/reader.h"
#include "marshalling/store.h"

namespace outrigger {

namespace {

const v1::Member& VisibleMember(const Exchange& exchange, std::initializer_list<v1::MemberKind> kinds) {
  const v1::Member& member = exchange.session.library.member(exchange.call.member());
  if (member.hidden()) throw Failure::Invalid("this member is not part of the client");
  if (std::find(kinds.begin(), kinds.end(), member.kind()) == kinds.end()) {
    throw Failure::Invalid("this operation does not apply to this kind of member");
  }
  return member;
}

Receiver ReceiverFor(const Exchange& exchange, const v1::Member& member) {
  if (!member.instance()) return {};
  Library& library = exchange.session.library;
  const NativeType& owner = library.types().at(member.owner());
  if (exchange.call.target() == 0) throw Failure::Invalid(Concat("it must be called on a ", owner.name()));
  ObjectRef object = exchange.session.handles.Get(exchange.call.target());
  const auto address = library.Upcast(object->address, object->type, owner);
  if (!address)
    throw Failure::Expected(Concat("to be called on a ", owner.name()), Concat("a handle to ", object->type.name()));
  RequireRoom(object->region(), 1, object->type.size);
  return {std::move(object), *address};
}

// An array whose size the header does not give takes the memory that follows.
Region VariableOf(Library& library, const v1::Member& member, const NativeType& type) {
  return {library.Variable(member.symbol()), type.is_flexible() ? kUnknownSize : type.size};
}

}  // namespace

void CallMember(const Exchange& exchange) {
  const v1::Member& member = VisibleMember(exchange, {v1::MEMBER_KIND_UNSPECIFIED, v1::MEMBER_KIND_CONSTRUCTOR});
  const CallPlan& plan = exchange.session.library.PlanOf(exchange.call.member());
  CallFunction(exchange, {&plan, plan.function, &member, ReceiverFor(exchange, member)});
}

void GetMember(const Exchange& exchange) {
  Library& library = exchange.session.library;
  const v1::Member& member = VisibleMember(exchange, {v1::MEMBER_KIND_PROPERTY, v1::MEMBER_KIND_VARIABLE});
  if (member.write_only()) throw Failure::Invalid("it cannot be read");
  if (member.kind() == v1::MEMBER_KIND_PROPERTY) {
    const CallPlan& plan = library.PlanOf(exchange.call.member());
    return CallFunction(exchange, {&plan, plan.function, &member, ReceiverFor(exchange, member)});
  }
  const NativeType& type = library.types().at(member.signature().result());
  Reader reader(exchange.session, exchange.outbound, Reader::Purpose::kPeek);
  const Region variable = VariableOf(library, member, type);
  void* address = variable.address;
  const Region value = member.by_address() ? Region{static_cast<void*>(&address), sizeof address} : variable;
  reader.Read(type, value, {}, *exchange.result.mutable_value());
  reader.Finish();
}

void SetMember(const Exchange& exchange) {
  Library& library = exchange.session.library;
  const v1::Member& member = VisibleMember(exchange, {v1::MEMBER_KIND_PROPERTY, v1::MEMBER_KIND_VARIABLE});
  if (member.read_only()) throw Failure::Invalid("it is read-only");
  if (member.kind() == v1::MEMBER_KIND_PROPERTY) {
    const CallPlan& plan = library.SetterPlanOf(exchange.call.member());
    return CallFunction(exchange, {&plan, plan.function, &member, ReceiverFor(exchange, member), true});
  }
  const NativeType& type =
      library.types().at(member.setter_type() != 0 ? member.setter_type() : member.signature().result());
  if (type.is_flexible()) throw Failure::Invalid("its size is not known, so it cannot be written");
  StoreValue(exchange, type, VariableOf(library, member, type), nullptr);
}

void ApplyFunction(const Exchange& exchange) {
  const ObjectRef function = exchange.session.handles.Get(exchange.call.target());
  if (!function->callable) throw Failure::Expected("a function", Concat("a handle to ", function->type.name()));
  CallFunction(exchange,
               {&exchange.session.library.PlanOf(function->type), function->address, &v1::Member::default_instance()});
}

void Listen(const Exchange& exchange) {
  Session& session = exchange.session;
  const v1::Member& member = VisibleMember(exchange, {v1::MEMBER_KIND_EVENT});
  const auto listener = session.callbacks.ListenerFor(exchange.argument());
  const Receiver receiver = ReceiverFor(exchange, member);
  Hold listening = session.hub.Listen(session.library, exchange.call.member(), receiver, listener);
  session.listenings.Add(listener->key(), receiver.object.get(), std::move(listening));
}

void Unlisten(const Exchange& exchange) {
  const v1::Value& listener = exchange.argument();
  if (listener.has_callback()) return exchange.session.Unlisten(listener.callback());
  if (!listener.has_sink()) throw Failure::Expected("a function or an event stream", listener);
  if (const auto subscription = exchange.session.subscriptions.Find(listener.sink())) subscription->Seal(false);
  exchange.session.Unlisten(Listener::KeyOfSink(listener.sink()));
}

}  // namespace outrigger
