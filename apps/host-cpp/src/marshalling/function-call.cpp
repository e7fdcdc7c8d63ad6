#include "marshalling/function-call.h"

#include "marshalling/arguments.h"
#include "marshalling/loans.h"
#include "marshalling/status-check.h"

namespace outrigger {

namespace {

// One call, from its arguments to its result.
class FunctionCall {
 public:
  FunctionCall(const Exchange& exchange, const Callee& callee, const CallPlan& plan)
      : exchange_(exchange),
        session_(exchange.session),
        callee_(callee),
        plan_(plan),
        arguments_(exchange, plan, scratch_, callee.assigns) {}

  void Run() {
    Surroundings& call = arguments_.call;
    if (plan_.receiver != nullptr) Store(call.arguments[0], callee_.receiver.address);
    Loans loans(session_, arguments_.inbound.loans);
    loans.Begin(arguments_.destructor);
    void* result = Invoker::Allocate(scratch_, &plan_.result);
    const int error_number = plan_.invoker.Call(callee_.function, call.arguments, result, scratch_);
    call.result = result;

    auto failure = FailureOfCall(session_.library, *callee_.member, call, error_number);
    // A C++ function owns its by-value arguments even if it throws.
    const bool threw = failure && !failure->wire().type().empty();
    if (!failure || threw) HandOver();
    if (failure) {
      loans.Revoke();
      if (!threw) Discard(result);
      throw std::move(*failure);
    }
    if (callee_.member->captures_errno()) exchange_.result.set_error_number(error_number);
    Reader reader(session_, exchange_.outbound, Reader::Purpose::kResult, &arguments_.inbound.temporaries);
    ReadOutputs(reader, result, exchange_.result);
    const Reader::Parties parties = [this](const v1::Party& party) { return ObjectIn(party); };
    if (!arguments_.inbound.loans.empty() || !arguments_.replacing.empty())
      loans.Settle(KeyOfMember(), arguments_.replacing, parties);
    // The copies go before a large result is copied, so that a value is never held three times.
    arguments_.inbound.temporaries.Take();
    reader.Finish(parties);
  }

 private:
  // Ends the handles of what the library has taken or released.
  void HandOver() {
    for (const auto& memory : arguments_.inbound.given_memory) memory->Disown();
    for (const Gift& gift : arguments_.inbound.gifts) {
      if (gift.cell != nullptr && Load<void*>(gift.cell) == gift.held) continue;
      session_.EndObject(gift.object, Releases(*gift.object) ? Objects::Ending::kReleased : Objects::Ending::kTaken,
                         true);
    }
    const ObjectRef& first =
        callee_.receiver.object || arguments_.objects.empty() ? callee_.receiver.object : arguments_.objects.front();
    if (first && !first->gone && Releases(*first)) session_.EndObject(first, Objects::Ending::kReleased, true);
  }

  // Whether the function that was called is the one that would have released the object.
  bool Releases(const Object& object) {
    const v1::ClassType& spec = object.type.spec->class_type();
    const auto is_callee = [&](uint32_t member) {
      return session_.library.member(member).symbol() == callee_.member->symbol();
    };
    if (callee_.assigns || callee_.member->symbol().empty()) return false;
    if (spec.has_release() && is_callee(spec.release())) return true;
    const auto release = session_.objects->ClaimOn(object).release;
    return release && is_callee(*release);
  }

  void Discard(void* result) {
    Outbound outbound(session_.handles);
    v1::Result unused;
    Reader reader(session_, outbound, Reader::Purpose::kDiscard, &arguments_.inbound.temporaries);
    ReadOutputs(reader, result, unused);
  }

  void ReadOutputs(Reader& reader, void* result, v1::Result& outputs) {
    const Surroundings& call = arguments_.call;
    for (size_t index = 0; index < plan_.parameters.size(); ++index) {
      const NativeType& type = *plan_.parameters[index];
      if (!type.is_cell() || !type.spec->cell().has_free()) continue;
      const void* filled = Load<void*>(call.argument(index));
      if (filled != nullptr) reader.FreeContentsLater(type.spec->cell().free(), *type.target, filled);
    }
    if (!plan_.result.is_void)
      result_object_ = reader.Read(plan_.result, {result, plan_.result.size}, call, *outputs.mutable_value());
    for (const Slot& slot : arguments_.inbound.slots) {
      const bool unchanged = slot.held != nullptr && Load<void*>(slot.region.address) == slot.held;
      if (unchanged && slot.type->spec->pointer().ownership() != v1::OWNERSHIP_SHARED) continue;
      v1::Update& update = *outputs.add_updates();
      update.set_slot(slot.number);
      if (slot.count) {
        reader.ReadElements(*slot.type, slot.region.address, *slot.count, *update.mutable_value(), call);
      } else if (ObjectRef object = reader.Read(*slot.type, slot.region, call, *update.mutable_value())) {
        NoteOutput(slot, object);
      }
    }
  }

  void NoteOutput(const Slot& slot, const ObjectRef& object) {
    arguments_.objects.resize(plan_.parameters.size());
    for (size_t index = 0; index < plan_.parameters.size(); ++index) {
      if (Load<void*>(arguments_.call.argument(index)) == slot.region.address) arguments_.objects[index] = object;
    }
  }

  [[nodiscard]] ObjectRef ObjectIn(const v1::Party& party) const {
    if (party.has_receiver()) return callee_.receiver.object;
    if (party.has_result()) return result_object_;
    return party.has_parameter() && party.parameter() < arguments_.objects.size()
               ? arguments_.objects[party.parameter()]
               : nullptr;
  }

  // A function pointer has no member, so its calls are told apart by the handle.
  [[nodiscard]] uint32_t KeyOfMember() const {
    const v1::Call& call = exchange_.call;
    return call.operation() == v1::OPERATION_APPLY ? ~static_cast<uint32_t>(call.target()) : call.member();
  }

  const Exchange& exchange_;
  Session& session_;
  const Callee& callee_;
  const CallPlan& plan_;
  Scratch scratch_;
  Arguments arguments_;
  ObjectRef result_object_;
};

}  // namespace

void CallFunction(const Exchange& exchange, const Callee& callee) {
  // Arguments go on the stack, which may be a small one of the library's.
  constexpr int kMostArguments = 1024;
  const CallPlan& plan = *callee.plan;
  const auto& arguments = exchange.call.arguments();
  if (!plan.signature.open() || arguments.size() <= plan.signature.parameters_size())
    return FunctionCall(exchange, callee, plan).Run();
  if (arguments.size() > kMostArguments)
    throw Failure::Expected(Concat("at most ", kMostArguments, " arguments"), Concat(arguments.size()));

  const Types& types = exchange.session.library.types();
  std::vector<const NativeType*> extra;
  for (int index = plan.signature.parameters_size(); index < arguments.size(); ++index) {
    const v1::Value& value = arguments[index];
    extra.push_back(value.has_typed() ? &types.at(value.typed().type().type())
                                      : &BuiltinTypes::Get().ForVariadic(value));
  }
  FunctionCall(exchange, callee, CallPlan(types, plan.signature, plan.receiver, extra)).Run();
}

}  // namespace outrigger
