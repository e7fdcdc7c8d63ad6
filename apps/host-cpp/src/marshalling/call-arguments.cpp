#include "marshalling/call-arguments.h"

#include <algorithm>

namespace outrigger {

namespace {

// Whether the parameter is a buffer that the host provides, whose size depends on other arguments.
bool IsProvidedBuffer(const NativeType& type) { return type.is_cell() && type.target->is_flexible(); }

// Whether the library receives an address that it may keep, and not a value that it copies.
bool IsAddress(const NativeType& type) {
  if (type.storage() == v1::STORAGE_POINTER) return true;
  const v1::PointerType& pointer = type.spec->pointer();
  return type.is_pointer() && !pointer.non_null() && pointer.ownership() == v1::OWNERSHIP_UNSPECIFIED;
}

}  // namespace

CallArguments::CallArguments(const CallContext& context, const CallPlan& plan, Scratch& scratch, bool assigns)
    : call{&plan, plan.AllocateArguments(scratch)},
      context_(context),
      plan_(plan),
      assigns_(assigns),
      decoder_(context.marshal, context.attachments, decoding) {
  const size_t count = plan.parameters.size();
  if (static_cast<size_t>(context.call.arguments_size()) != count) {
    throw Failure::Invalid(Concat("expected ", count, " arguments, but got ", context.call.arguments_size()));
  }
  try {
    for (current_ = 0; current_ < count; ++current_) SupplyHidden(current_, scratch);
    for (current_ = 0; current_ < count; ++current_) {
      const bool is_given = plan.role(current_) == v1::ROLE_UNSPECIFIED || plan.role(current_) == v1::ROLE_OUTPUT;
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
      decoder_.extents().Check(extent, call);
    }
  } catch (Failure& failure) {
    failure.wire().set_parameter(current_);
    throw;
  }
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
  if (!IsAddress(type)) return {v1::SCOPE_CALL};
  if (assigns_) return Lifetime::Of(plan_.parameter(index).lifetime());
  // A library that takes a destructor together with some data keeps that data.
  const bool is_data = !type.is_pointer() || !type.target->is_class();
  return {destructor && is_data ? v1::SCOPE_LIBRARY : v1::SCOPE_CALL};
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
  decoder_.Decode(type, value, {call.argument(index), type.size});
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

void CallArguments::FillLengths() {
  for (const Extent& extent : decoder_.extents().pending()) {
    const v1::Length& length = extent.type->length();
    if (!length.has_parameter() || plan_.role(length.parameter()) != v1::ROLE_LENGTH) continue;
    current_ = extent.origin;
    if (extent.count == kUnknownSize) {
      throw Failure::Expected("a typed array, or memory whose size is known", "a handle of unknown size");
    }
    const auto offset = static_cast<size_t>(std::max<int64_t>(OffsetOf(length, call), 0));
    const int64_t factor = std::max<int64_t>(FactorOf(length, call), 1);
    v1::Value count;
    count.set_uint64((extent.count - std::min(offset, extent.count)) / factor);

    const NativeType& type = *plan_.parameters[length.parameter()];
    const bool by_pointer = type.target != nullptr;
    const NumberKind number = by_pointer ? type.target->number : type.number;
    void* argument = call.argument(length.parameter());
    void* place = by_pointer ? Load<void*>(argument) : argument;
    // If several arrays share a length, the longest sets it. A shorter one is then refused, and
    // none is silently cut short.
    if (count.uint64() > static_cast<uint64_t>(LoadInteger(number, place))) DecodeNumber(number, count, place);
  }
}

}  // namespace outrigger
