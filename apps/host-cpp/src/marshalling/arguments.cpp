#include "marshalling/arguments.h"

namespace outrigger {

namespace {

// A buffer that the host provides, whose size depends on other arguments.
bool IsProvided(const NativeType& type) { return type.is_cell() && type.target->is_flexible(); }

// Whether what is assigned is an address, as opposed to a value that the library copies.
bool IsAddress(const NativeType& type) {
  const v1::PointerType& pointer = type.spec->pointer();
  return type.storage() == v1::STORAGE_POINTER ||
         (type.is_pointer() && !pointer.non_null() && pointer.ownership() == v1::OWNERSHIP_UNSPECIFIED);
}

}  // namespace

Arguments::Arguments(const Exchange& exchange, const CallPlan& plan, Scratch& scratch, bool assigns)
    : call{&plan, plan.AllocateArguments(scratch)},
      exchange_(exchange),
      plan_(plan),
      assigns_(assigns),
      writer_(exchange.session, exchange.attachments, inbound) {
  const size_t count = plan.parameters.size();
  if (static_cast<size_t>(exchange.call.arguments_size()) != count) {
    throw Failure::Invalid(Concat("expected ", count, " arguments, but got ", exchange.call.arguments_size()));
  }
  try {
    for (current_ = 0; current_ < count; ++current_) Supply(current_, scratch);
    for (current_ = 0; current_ < count; ++current_) {
      const bool is_given = plan.role(current_) == v1::ROLE_UNSPECIFIED || plan.role(current_) == v1::ROLE_OUTPUT;
      if (is_given && !IsProvided(*plan.parameters[current_])) WriteParameter(current_);
    }
    FillLengths();
    for (current_ = 0; current_ < count; ++current_) {
      if (IsProvided(*plan.parameters[current_])) WriteParameter(current_);
    }
    FillLengths();
    for (const Writer::Extent& extent : writer_.extents()) {
      current_ = extent.origin;
      writer_.CheckExtent(extent, call);
    }
  } catch (Failure& failure) {
    failure.wire().set_parameter(current_);
    throw;
  }
}

void Arguments::Supply(size_t index, Scratch& scratch) {
  const NativeType& type = *plan_.parameters[index];
  if (plan_.role(index) == v1::ROLE_LENGTH && type.target != nullptr) {
    Store(call.argument(index), Invoker::Allocate(scratch, type.target));
  } else if (plan_.role(index) == v1::ROLE_DESTRUCTOR && type.is_function()) {
    if (!destructor) destructor = std::make_shared<Destructor>(exchange_.session);
    Store(call.argument(index), destructor->PointerFor(exchange_.session.library.PlanOf(type)));
  }
}

// How long a copy lives if its type does not say.
Term Arguments::TermOfMemory(size_t index) const {
  const NativeType& type = *plan_.parameters[index];
  if (!IsAddress(type)) return {};
  if (assigns_) return Term::Of(plan_.parameter(index).lifetime());
  // A library that takes a destructor with some data keeps that data.
  const bool is_data = !type.is_pointer() || !type.target->is_class();
  return destructor && is_data ? Term{v1::SCOPE_LIBRARY} : Term{};
}

void Arguments::WriteParameter(size_t index) {
  const NativeType& type = *plan_.parameters[index];
  const v1::Value& given = exchange_.call.arguments(static_cast<int>(index));
  const bool variadic = index >= static_cast<size_t>(plan_.signature.parameters_size());
  const v1::Value& value = variadic && given.has_typed() ? given.typed().value() : given;
  if (type.number) return WriteNumber(type.number, value, call.argument(index));

  const v1::Lifetime& lifetime = plan_.parameter(index).lifetime();
  writer_.BeginParameter(index, call, Term::Of(lifetime), TermOfMemory(index));
  const size_t first_loan = inbound.loans.size();
  writer_.Write(type, value, {call.argument(index), type.size});
  if (writer_.subject()) {
    objects.resize(plan_.parameters.size());
    objects[index] = writer_.subject();
  }

  // Null replaces too, and leaves no loan to tell of it.
  const auto replaces = [](const Term& term) { return term.scope == v1::SCOPE_REPLACED; };
  const v1::Lifetime& of_memory = type.is_text() ? type.spec->text().lifetime() : type.spec->sequence().lifetime();
  Term term = Term::Of(replaces(Term::Of(lifetime)) ? lifetime : of_memory);
  for (size_t loan = first_loan; loan < inbound.loans.size() && !replaces(term); ++loan)
    term = inbound.loans[loan].term;
  if (replaces(term)) replacing.emplace_back(index, term);
}

// Where several arguments share a length it is the longest's, so that a shorter one is refused, and nothing is cut.
void Arguments::FillLengths() {
  for (const Writer::Extent& extent : writer_.extents()) {
    const v1::Length& length = extent.type->length();
    if (!length.has_parameter() || plan_.role(length.parameter()) != v1::ROLE_LENGTH) continue;
    current_ = extent.origin;
    if (extent.count == kUnknownSize)
      throw Failure::Expected("a typed array, or memory whose size is known", "a handle of unknown size");
    const auto offset = static_cast<size_t>(std::max<int64_t>(OffsetOf(length, call), 0));
    v1::Value count;
    count.set_uint64((extent.count - std::min(offset, extent.count)) / std::max<int64_t>(FactorOf(length, call), 1));

    const NativeType& type = *plan_.parameters[length.parameter()];
    const NumberKind number = type.target == nullptr ? type.number : type.target->number;
    void* place =
        type.target == nullptr ? call.argument(length.parameter()) : Load<void*>(call.argument(length.parameter()));
    if (count.uint64() > static_cast<uint64_t>(LoadInteger(number, place))) WriteNumber(number, count, place);
  }
}

}  // namespace outrigger
