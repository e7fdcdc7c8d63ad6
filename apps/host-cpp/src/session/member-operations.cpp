#include "session/member-operations.h"

#include "marshalling/encoder.h"
#include "marshalling/function-call.h"
#include "marshalling/store.h"
#include "scheduling/jump-safe.h"

namespace outrigger {

namespace {

// Returns the call's member. Throws unless the client may use it, and it is of one of these kinds.
const v1::Member& VisibleMember(const CallContext& context, std::initializer_list<v1::MemberKind> kinds) {
  const v1::Member& member = context.marshal.library.member(context.call.member());
  if (member.hidden()) throw Failure::Invalid("this member is not part of the client");
  if (std::find(kinds.begin(), kinds.end(), member.kind()) == kinds.end()) {
    throw Failure::Invalid("this operation does not apply to this kind of member");
  }
  return member;
}

// Returns the call's target as an object of the member's class. Throws if it is not one.
Receiver ReceiverFor(const CallContext& context, const v1::Member& member) {
  if (!member.instance()) return {};
  Library& library = context.marshal.library;
  const NativeType& owner = library.types().at(member.owner());
  if (context.call.target() == 0) throw Failure::Invalid(Concat("it must be called on a ", owner.name()));
  ObjectRef object = context.marshal.handles.Get(context.call.target());
  const auto address = library.Upcast(object->address, object->type, owner);
  if (!address) {
    throw Failure::Expected(Concat("to be called on a ", owner.name()), Concat("a handle to ", object->type.name()));
  }
  RequireRoom(object->region(), 1, object->type.size);
  return {std::move(object), *address};
}

// Returns a variable's memory. An array whose size the header does not give has no known end.
Region VariableOf(Library& library, const v1::Member& member, const NativeType& type) {
  return {library.Variable(member.symbol()), type.is_flexible() ? kUnknownSize : type.size};
}

}  // namespace

void CallMember(const CallContext& context) {
  const v1::Member& member = VisibleMember(context, {v1::MEMBER_KIND_UNSPECIFIED, v1::MEMBER_KIND_CONSTRUCTOR});
  const CallPlan& plan = context.marshal.library.PlanOf(context.call.member());
  CallFunction(context, {&plan, plan.function, &member, ReceiverFor(context, member)});
}

void GetMember(const CallContext& context) {
  Library& library = context.marshal.library;
  const v1::Member& member = VisibleMember(context, {v1::MEMBER_KIND_PROPERTY, v1::MEMBER_KIND_VARIABLE});
  if (member.write_only()) throw Failure::Invalid("it cannot be read");
  if (member.kind() == v1::MEMBER_KIND_PROPERTY) {
    const CallPlan& plan = library.PlanOf(context.call.member());
    return CallFunction(context, {&plan, plan.function, &member, ReceiverFor(context, member)});
  }
  const NativeType& type = library.types().at(member.signature().result());
  Encoder encoder(context.marshal, context.encoding, EncodePurpose::kInspect);
  const Region variable = VariableOf(library, member, type);
  void* address = variable.address;
  // A variable that is read by address has a pointer type, whose value is the variable's address.
  const Region value = member.by_address() ? Region{static_cast<void*>(&address), sizeof address} : variable;
  encoder.Encode(type, value, {}, *context.result.mutable_value());
  encoder.Finish();
}

void SetMember(const CallContext& context) {
  Library& library = context.marshal.library;
  const v1::Member& member = VisibleMember(context, {v1::MEMBER_KIND_PROPERTY, v1::MEMBER_KIND_VARIABLE});
  if (member.read_only()) throw Failure::Invalid("it is read-only");
  if (member.kind() == v1::MEMBER_KIND_PROPERTY) {
    const CallPlan& plan = library.SetterPlanOf(context.call.member());
    return CallFunction(context, {&plan, plan.function, &member, ReceiverFor(context, member), /*assigns=*/true});
  }
  const uint32_t type_index = member.setter_type() != 0 ? member.setter_type() : member.signature().result();
  const NativeType& type = library.types().at(type_index);
  if (type.is_flexible()) throw Failure::Invalid("its size is not known, so it cannot be written");
  StoreValue(context, type, VariableOf(library, member, type), nullptr);
}

void ApplyFunction(const CallContext& context) {
  const JumpSafe<ObjectRef> held(context.marshal.handles.Get(context.call.target()));
  const ObjectRef& function = *held;
  if (!function->callable) throw Failure::Expected("a function", Concat("a handle to ", function->type.name()));
  const CallPlan& plan = context.marshal.library.PlanOf(function->type);
  CallFunction(context, {&plan, function->address, &v1::Member::default_instance()});
}

void Listen(Session& session, const CallContext& context) {
  const v1::Member& member = VisibleMember(context, {v1::MEMBER_KIND_EVENT});
  const auto listener = session.callbacks.ListenerFor(context.argument());
  const Receiver receiver = ReceiverFor(context, member);
  Hold registration = session.hub.Listen(session.library, context.call.member(), receiver, listener);
  session.registrations.Add(listener->key(), receiver.object.get(), std::move(registration));
}

void Unlisten(Session& session, const CallContext& context) {
  const v1::Value& listener = context.argument();
  if (listener.has_callback()) return session.Unlisten(listener.callback());
  if (!listener.has_sink()) throw Failure::Expected("a function or an event stream", listener);
  if (const auto subscription = session.subscriptions.Find(listener.sink())) subscription->Seal(false);
  session.Unlisten(Listener::KeyOfSink(listener.sink()));
}

}  // namespace outrigger
