#include "marshalling/function-call.h"

#include "library/activity.h"
#include "library/builtin-types.h"
#include "marshalling/call-arguments.h"
#include "marshalling/copy-keeper.h"
#include "marshalling/encoder.h"
#include "marshalling/loan-keeper.h"
#include "marshalling/status-check.h"
#include "scheduling/jump-safe.h"

namespace outrigger {

namespace {

// `kNoIndex` for a function pointer.
uint32_t MemberOf(const v1::Call& call) { return call.operation() == v1::OPERATION_APPLY ? kNoIndex : call.member(); }

// A Windows manual has its reader call `GetLastError` after a function that failed. So unless the
// member reports the code itself, it starts with the one that the thread's last call left.
ErrorCodes InvokeCallee(const Callee& callee, const CallPlan& plan, std::span<void*> arguments, void* result,
                        Scratch& scratch) {
  static thread_local uint32_t last_error = 0;
  const ErrorCodes before{0, callee.member->captures_last_error() ? 0 : last_error};
  const ErrorCodes after = plan.invoker.Call(callee.function, arguments, result, scratch, before);
  last_error = after.last_error;
  return after;
}

void ReportErrorCodes(const v1::Member& member, ErrorCodes codes, v1::Result& result) {
  if (member.captures_errno()) result.set_error_number(codes.error_number);
  if (member.captures_last_error()) result.set_last_error(codes.last_error);
}

// One call of a function that takes only numbers, and returns a number or nothing.
class NumberCall {
 public:
  static bool Fits(const v1::Call& call, const Callee& callee) {
    const CallPlan& plan = *callee.plan;
    // A setter may let go of copies that the host keeps.
    if (callee.member->storing() != v1::STORING_UNSPECIFIED) return false;
    const bool has_all_arguments = static_cast<size_t>(call.arguments_size()) == plan.parameters.size();
    return plan.takes_only_numbers && (plan.result.number || plan.result.is_void) && has_all_arguments;
  }

  explicit NumberCall(const CallContext& context) : context_(context), activity_({MemberOf(context.call)}) {}

  void Run(const Callee& callee) {
    const CallPlan& plan = *callee.plan;
    LengthContext call{&plan, plan.AllocateArguments(scratch_)};
    DecodeArguments(call);
    void* result = Invoker::Allocate(scratch_, &plan.result);
    const ErrorCodes codes = InvokeCallee(callee, plan, call.arguments, result, scratch_);
    call.result = result;
    if (auto failure = FailureOfCall(context_.marshal.library, *callee.member, call, codes)) throw std::move(*failure);
    ReportErrorCodes(*callee.member, codes, context_.result);
    if (!plan.result.is_void) EncodeNumber(plan.result.number, result, *context_.result.mutable_value());
  }

 private:
  void DecodeArguments(const LengthContext& call) const {
    for (int index = 0; index < context_.call.arguments_size(); ++index) {
      try {
        DecodeNumber(call.plan->parameters[index]->number, context_.call.arguments(index), call.argument(index));
      } catch (Failure& failure) {
        failure.wire().set_parameter(index);
        throw;
      }
    }
  }

  const CallContext& context_;
  const ActivityScope activity_;
  Scratch scratch_;
};

// One call of any other native function, from decoding its arguments to encoding its result.
class FunctionCall {
 public:
  FunctionCall(const CallContext& context, Callee callee, const CallPlan& plan)
      : context_(context),
        marshal_(context.marshal),
        callee_(std::move(callee)),
        plan_(plan),
        member_(MemberOf(context.call)),
        activity_({member_}),
        arguments_(context, plan, scratch_, member_, callee_.assigns),
        loans_(marshal_, arguments_.decoding.loans),
        copies_(context, arguments_, callee_.receiver, member_) {}

  void Run() {
    LengthContext& call = arguments_.call;
    if (plan_.receiver != nullptr) ExposeReceiver();
    loans_.BeforeCall(arguments_.destructor.get());
    copies_.BeforeCall();
    void* result = Invoker::Allocate(scratch_, &plan_.result);
    for (const void* cell : arguments_.decoding.bstr_cells) arguments_.decoding.DisownBstrAt(cell);
    const ErrorCodes codes = Invoke(result);
    call.result = result;

    auto failure = FailureOfCall(marshal_.library, *callee_.member, call, codes);
    // A C++ function owns its by-value arguments even if it throws.
    const bool threw = failure && !failure->wire().type().empty();
    if (!failure || threw) EndTransferredObjects();
    if (failure) {
      loans_.AfterFailure();
      copies_.Keep(callee_.member->storing(), {});
      if (!threw) Discard(result);
      throw copies_.FindOverrun().value_or(std::move(*failure));
    }
    for (const ObjectArray& array : arguments_.decoding.writable_arrays) array.AssignBack();
    EncodeResult(result, codes);
  }

  // The library has left the call by a jump. It may have stored or taken any of its arguments by then.
  void OnSkipped() {
    EndTransferredObjects();
    KeepLoans();
    copies_.Keep(callee_.member->storing(), {});
  }

 private:
  void ExposeReceiver() {
    Store(arguments_.call.arguments[0], callee_.receiver.address);
    if (!callee_.receiver.object->type.complete) return;
    auto allocation = marshal_.objects.Expose(*callee_.receiver.object);
    if (allocation) arguments_.decoding.allocations.push_back(std::move(allocation));
  }

  void EncodeResult(void* result, ErrorCodes codes) {
    ReportErrorCodes(*callee_.member, codes, context_.result);
    Encoder encoder(marshal_, context_.encoding, EncodePurpose::kResult, &arguments_.decoding.temporaries);
    std::vector<ObjectRef> returned;
    const bool keeps_copies = copies_.IsNeeded();
    if (keeps_copies) encoder.set_encoded(&returned);
    EncodeOutputs(encoder, result, context_.result);
    KeepLoans();
    if (keeps_copies) {
      copies_.WarnOfLateWrites();
      copies_.Keep(callee_.member->storing(), returned);
    }
    if (auto overrun = copies_.FindOverrun()) throw std::move(*overrun);
    // The arguments' copies are freed before a large result is copied, so that no value is ever in
    // memory three times.
    arguments_.decoding.storable.clear();
    arguments_.decoding.temporaries.Take();
    encoder.Finish([this](const v1::Party& party) { return ObjectIn(party); });
  }

  void KeepLoans() {
    if (arguments_.decoding.loans.empty() && arguments_.replacements.empty()) return;
    const PartyLookup parties = [this](const v1::Party& party) { return ObjectIn(party); };
    loans_.AfterSuccess(KeyOfMember(), arguments_.replacements, parties);
  }

  ErrorCodes Invoke(void* result) {
    try {
      return InvokeCallee(callee_, plan_, arguments_.call.arguments, result, scratch_);
    } catch (const Failure&) {
      OnSkipped();
      throw;
    }
  }

  // Ends the objects that the library has taken or released.
  void EndTransferredObjects() {
    for (const auto& buffer : arguments_.decoding.transferred_buffers) buffer->Disown();
    for (const OwnershipTransfer& transfer : arguments_.decoding.transfers) {
      const bool cell_is_unchanged =
          transfer.cell != nullptr && Load<void*>(transfer.cell) == transfer.original_address;
      if (cell_is_unchanged) continue;
      const EndReason reason = Releases(*transfer.object) ? EndReason::kReleased : EndReason::kTaken;
      marshal_.ender.EndObject(transfer.object, reason);
    }
    // A release function ends its receiver or its first argument, even if no hint says so.
    const bool uses_receiver = callee_.receiver.object || arguments_.objects.empty();
    const ObjectRef& first = uses_receiver ? callee_.receiver.object : arguments_.objects.front();
    if (first && !first->invalidated && Releases(*first)) marshal_.ender.EndObject(first, EndReason::kReleased);
  }

  // Whether the function that was called is the object's release function.
  bool Releases(const Object& object) {
    const v1::ClassType& spec = object.type.spec->class_type();
    const auto is_callee = [&](uint32_t member) {
      return marshal_.library.member(member).symbol() == callee_.member->symbol();
    };
    if (callee_.assigns || callee_.member->symbol().empty()) return false;
    if (spec.has_release() && is_callee(spec.release())) return true;
    const auto release = marshal_.objects.ReleaserOf(object);
    return release && is_callee(*release);
  }

  // Frees the outputs of a call that failed.
  void Discard(void* result) {
    EncodeContext encoding(marshal_.handles);
    v1::Result unused;
    Encoder encoder(marshal_, encoding, EncodePurpose::kDiscard, &arguments_.decoding.temporaries);
    EncodeOutputs(encoder, result, unused);
  }

  // Encodes the return value, and an update for each argument that the library could write to.
  void EncodeOutputs(Encoder& encoder, void* result, v1::Result& outputs) {
    const LengthContext& call = arguments_.call;
    // Some output structs have a function that frees what the library has put in them.
    for (size_t index = 0; index < plan_.parameters.size(); ++index) {
      const NativeType& type = *plan_.parameters[index];
      if (!type.is_cell() || !type.spec->cell().has_free()) continue;
      const void* filled = Load<void*>(call.argument(index));
      if (filled != nullptr) encoder.frees().AddContents(type.spec->cell().free(), *type.target, filled);
    }
    for (const void* cell : arguments_.decoding.bstr_cells) encoder.frees().AddBstr(Load<void*>(cell));
    if (plan_.result.is_bstr()) encoder.frees().AddBstr(Load<void*>(result));
    encoder.set_site({member_});
    if (!plan_.result.is_void) {
      result_object_ = encoder.Encode(plan_.result, {result, plan_.result.size}, call, *outputs.mutable_value());
    }
    if (!arguments_.decoding.echoes.empty()) encoder.set_echoes(&arguments_.decoding.echoes);
    for (const Slot& slot : arguments_.decoding.slots) {
      if (slot.original_bytes == BytesAt(slot.region.address, slot.region.size)) continue;
      encoder.set_site({member_, slot.parameter});
      // A cell that still holds the same object needs no update, unless it holds a `shared_ptr`.
      const bool unchanged =
          slot.original_address != nullptr && Load<void*>(slot.region.address) == slot.original_address;
      if (unchanged && slot.type->spec->pointer().ownership() != v1::OWNERSHIP_SHARED) continue;
      v1::Update& update = *outputs.add_updates();
      update.set_slot(slot.number);
      if (slot.count) {
        encoder.EncodeElements(*slot.type, slot.region.address, *slot.count, *update.mutable_value(), call);
      } else if (ObjectRef object = encoder.Encode(*slot.type, slot.region, call, *update.mutable_value())) {
        RecordOutputObject(slot, object);
      }
    }
  }

  // An object that the library has put in an output parameter becomes that parameter's object.
  void RecordOutputObject(const Slot& slot, const ObjectRef& object) {
    arguments_.objects.resize(plan_.parameters.size());
    for (size_t index = 0; index < plan_.parameters.size(); ++index) {
      if (Load<void*>(arguments_.call.argument(index)) == slot.region.address) arguments_.objects[index] = object;
    }
  }

  // Returns the object that a party names in this call, or null. See `PartyLookup`.
  [[nodiscard]] ObjectRef ObjectIn(const v1::Party& party) const {
    if (party.has_receiver()) return callee_.receiver.object;
    if (party.has_result()) return result_object_;
    if (!party.has_parameter() || party.parameter() >= arguments_.objects.size()) return nullptr;
    return arguments_.objects[party.parameter()];
  }

  // Identifies the callee in a `KeepAliveKey`. A function pointer has no member, so its handle is
  // used instead, inverted to keep it apart from the members' indexes.
  [[nodiscard]] uint32_t KeyOfMember() const {
    const v1::Call& call = context_.call;
    return call.operation() == v1::OPERATION_APPLY ? ~static_cast<uint32_t>(call.target()) : call.member();
  }

  const CallContext& context_;
  const MarshalContext& marshal_;
  const Callee callee_;
  const CallPlan& plan_;
  // `kNoIndex` for a function pointer.
  const uint32_t member_;
  const ActivityScope activity_;
  Scratch scratch_;
  CallArguments arguments_;
  LoanKeeper loans_;
  CopyKeeper copies_;
  ObjectRef result_object_;
};

}  // namespace

void CallFunction(const CallContext& context, Callee callee) {
  // Variadic arguments go on the stack, which may be a small one that the library has made.
  constexpr int kMaxArguments = 1024;
  const CallPlan& plan = *callee.plan;
  if (NumberCall::Fits(context.call, callee)) return JumpSafe<NumberCall>(context)->Run(callee);
  const auto& arguments = context.call.arguments();
  const bool has_variadic_arguments = plan.signature.open() && arguments.size() > plan.signature.parameters_size();
  if (!has_variadic_arguments) return JumpSafe<FunctionCall>(context, std::move(callee), plan)->Run();
  if (arguments.size() > kMaxArguments) {
    throw Failure::Expected(Concat("at most ", kMaxArguments, " arguments"), Concat(arguments.size()));
  }

  // A variadic call needs a plan of its own, for the types of its extra arguments.
  const TypeTable& types = context.marshal.library.types();
  const JumpSafe<std::vector<const NativeType*>> extra;
  for (int index = plan.signature.parameters_size(); index < arguments.size(); ++index) {
    const v1::Value& value = arguments[index];
    extra->push_back(value.has_typed() ? &types.at(value.typed().type().type())
                                       : &BuiltinTypes::Get().ForVariadic(value));
  }
  const JumpSafe<CallPlan> own_plan(types, plan.signature, plan.receiver, *extra);
  JumpSafe<FunctionCall>(context, std::move(callee), *own_plan)->Run();
}

}  // namespace outrigger
