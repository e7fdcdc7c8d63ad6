#include "marshalling/call-arguments.h"

#include <algorithm>

#include "library/names.h"

namespace outrigger {

namespace {

// Whether the parameter is a buffer that the host provides, whose size depends on other arguments.
bool IsProvidedBuffer(const NativeType& type) { return type.is_cell() && type.target->is_flexible(); }

// Whether the parameter is memory to write to, which may be larger than its length says.
bool IsOnlyRoom(const NativeType& type) { return type.is_pointer() && !type.spec->pointer().constant(); }

// Whether the library receives an address that it may keep, and not a value that it copies.
bool IsAddress(const NativeType& type) {
  if (type.storage() == v1::STORAGE_POINTER) return true;
  const v1::PointerType& pointer = type.spec->pointer();
  return type.is_pointer() && !pointer.non_null() && pointer.ownership() == v1::OWNERSHIP_UNSPECIFIED;
}

}  // namespace

CallArguments::CallArguments(const CallContext& context, const CallPlan& plan, Scratch& scratch, uint32_t member,
                             bool assigns)
    : call{&plan, plan.AllocateArguments(scratch)},
      context_(context),
      plan_(plan),
      member_(member),
      assigns_(assigns),
      decoder_(context.marshal, context.attachments, decoding) {
  const size_t count = plan.parameters.size();
  if (static_cast<size_t>(context.call.arguments_size()) != count) {
    throw Failure::Invalid(Concat("expected ", count, " arguments, but got ", context.call.arguments_size()));
  }
  decoder_.BeginCall(context.call, plan, member);
  try {
    for (current_ = 0; current_ < count; ++current_) SupplyHidden(current_, scratch);
    for (current_ = 0; current_ < count; ++current_) {
      const bool is_given = plan.role(current_) == v1::ROLE_UNSPECIFIED || plan.role(current_) == v1::ROLE_OUTPUT;
      if (IsGivenLength(current_)) DecodeParameter(current_);
      if (is_given && !IsProvidedBuffer(*plan.parameters[current_])) DecodeParameter(current_);
    }
    FillLengths();
    // The provided buffers come last, because their sizes depend on the other arguments.
    for (current_ = 0; current_ < count; ++current_) {
      if (IsProvidedBuffer(*plan.parameters[current_])) DecodeParameter(current_);
    }
    FillLengths();
    for (const Extent& extent : decoder_.extents().pending()) {
      current_ = extent.origin;
      CheckExtent(extent);
    }
    for (current_ = 0; current_ < count; ++current_) {
      if (plan.parameter(current_).non_null()) RefuseNull(current_);
    }
  } catch (Failure& failure) {
    failure.wire().set_parameter(current_);
    throw;
  }
}

std::string CallArguments::NameOf(size_t index) const {
  return NameOfParameter(context_.marshal.library.contract(), {member_, static_cast<uint32_t>(index)});
}

void CallArguments::CheckExtent(const Extent& extent) {
  try {
    decoder_.extents().Check(extent, call);
  } catch (Failure& failure) {
    const v1::Length& length = extent.type->length();
    if (member_ == kNoIndex || !length.has_parameter()) throw;
    failure.wire().set_message(Concat(failure.what(), ". If ", NameOf(length.parameter()),
                                      " is not its length, give it ", "the hint '",
                                      extent.type->is_text() ? "text" : "pointer", "'"));
    throw;
  }
}

bool CallArguments::IsGivenLength(size_t index) const {
  return plan_.role(index) == v1::ROLE_LENGTH && plan_.parameters[index]->number &&
         context_.call.arguments(static_cast<int>(index)).kind_case() != v1::Value::KIND_NOT_SET;
}

void CallArguments::RefuseNull(size_t index) const {
  if (!context_.call.arguments(static_cast<int>(index)).has_null()) return;
  // C programs do pass null for nothing, as in `memcpy(NULL, NULL, 0)`.
  if (EvaluateLength(context_.marshal.library, plan_.parameters[index]->length(), call) == 0) return;
  throw Failure::Expected("a value, since the header says that it is never null", "null");
}

void CallArguments::SupplyHidden(size_t index, Scratch& scratch) {
  const NativeType& type = *plan_.parameters[index];
  if (plan_.role(index) == v1::ROLE_LENGTH && type.target != nullptr) {
    // A length that is passed by pointer needs memory to point to.
    Store(call.argument(index), Invoker::Allocate(scratch, type.target));
  } else if (plan_.role(index) == v1::ROLE_DESTRUCTOR && type.is_function()) {
    if (!destructor) destructor = context_.marshal.callbacks.MakeDestructor();
    Store(call.argument(index), destructor->PointerFor(context_.marshal.library.PlanOf(type)));
  }
}

Lifetime CallArguments::DefaultLifetimeOf(size_t index) const {
  const NativeType& type = *plan_.parameters[index];
  const Lifetime declared = Lifetime::Of(plan_.parameter(index).lifetime());
  const Lifetime unknown{.is_stated = false};
  if (!IsAddress(type)) return unknown;
  if (assigns_) return declared;
  // A library that takes a destructor together with some data keeps that data.
  const bool is_data = !type.is_pointer() || !type.target->is_class();
  if (destructor && is_data) return {v1::SCOPE_LIBRARY};
  return is_data && declared.scope == v1::SCOPE_CALL ? declared : unknown;
}

void CallArguments::DecodeParameter(size_t index) {
  const NativeType& type = *plan_.parameters[index];
  const v1::Value& given = context_.call.arguments(static_cast<int>(index));
  const bool variadic = index >= static_cast<size_t>(plan_.signature.parameters_size());
  const v1::Value& value = variadic && given.has_typed() ? given.typed().value() : given;
  if (type.number) return DecodeNumber(type.number, value, call.argument(index));

  const Lifetime declared = Lifetime::Of(plan_.parameter(index).lifetime());
  decoder_.BeginParameter(index, call, declared, DefaultLifetimeOf(index));
  const size_t first_loan = decoding.loans.size();
  const size_t first_slot = decoding.slots.size();
  decoder_.Decode(type, value, {call.argument(index), type.size});
  for (Slot& slot : std::span(decoding.slots).subspan(first_slot)) slot.parameter = index;
  if (decoder_.first_object()) {
    objects.resize(plan_.parameters.size());
    objects[index] = decoder_.first_object();
  }
  RecordReplacement(index, first_loan);
}

void CallArguments::RecordReplacement(size_t index, size_t first_loan) {
  // The contract is asked before the loans, because null replaces too, and makes no loan.
  Lifetime lifetime = Lifetime::Of(plan_.parameter(index).lifetime());
  const auto replaces = [&] { return lifetime.scope == v1::SCOPE_REPLACED; };
  if (!replaces()) lifetime = Lifetime::OfElements(*plan_.parameters[index]);
  for (size_t loan = first_loan; loan < decoding.loans.size() && !replaces(); ++loan) {
    lifetime = decoding.loans[loan].lifetime;
  }
  if (replaces()) replacements.push_back({index, lifetime});
}

void CallArguments::RequireSameCount(const Extent& extent) {
  const auto is_plain = [](const Extent& each) {
    const v1::Length& length = each.type->length();
    const bool is_null = each.capacity == kUnknownSize;
    return length.has_parameter() && !length.has_factor_parameter() && !length.has_offset_parameter() && !is_null;
  };
  for (const Extent& other : decoder_.extents().pending()) {
    if (!is_plain(extent) || !is_plain(other) || IsOnlyRoom(*other.type) || other.count == extent.count) continue;
    if (other.type->length().parameter() != extent.type->length().parameter()) continue;
    const std::string name = NameOf(other.origin);
    if (other.type->length().doubt() == v1::DOUBT_SHARING) {
      context_.marshal.advisor.Warn(Concat(NameOfMember(context_.marshal.library.contract(), member_), ": ",
                                           NameOf(extent.type->length().parameter()), " was taken from ",
                                           NameOf(extent.origin), ", and ", name, " has another length. ",
                                           "In case it is the length of both, pass it yourself."));
      continue;
    }
    if (other.count < extent.count) continue;
    throw Failure::Invalid(Concat("it has ", extent.count, " elements, and shares its length with ", name,
                                  ", which has ", other.count, ". Pass arrays of one length, or pass the length too"));
  }
}

void CallArguments::FillLengths() {
  for (const Extent& extent : decoder_.extents().pending()) {
    const v1::Length& length = extent.type->length();
    if (!length.has_parameter() || plan_.role(length.parameter()) != v1::ROLE_LENGTH) continue;
    if (IsGivenLength(length.parameter())) continue;
    if (length.doubt() == v1::DOUBT_SHARING || IsOnlyRoom(*extent.type)) continue;
    current_ = extent.origin;
    if (extent.count == kUnknownSize) {
      throw Failure::Expected("a typed array, memory whose size is known, or its length as a further argument",
                              "a handle of unknown size");
    }
    RequireSameCount(extent);
    const auto offset = static_cast<size_t>(std::max<int64_t>(OffsetOf(length, call), 0));
    const int64_t factor = std::max<int64_t>(FactorOf(length, call), 1);
    v1::Value count;
    count.set_uint64((extent.count - std::min(offset, extent.count)) / factor);

    const NativeType& type = *plan_.parameters[length.parameter()];
    const bool by_pointer = type.target != nullptr;
    const NumberKind number = by_pointer ? type.target->number : type.number;
    void* argument = call.argument(length.parameter());
    void* place = by_pointer ? Load<void*>(argument) : argument;
    // Several arrays may share a length, and a null one does not set it.
    if (count.uint64() > static_cast<uint64_t>(LoadInteger(number, place))) DecodeNumber(number, count, place);
  }
}

}  // namespace outrigger
