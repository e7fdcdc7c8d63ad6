#include "marshalling/lengths.h"

namespace outrigger {

namespace {

// Reads a count, following any pointers to it. An unsigned count saturates at `INT64_MAX`, which is
// too large for any memory anyway.
int64_t CountAt(const NativeType& type, const void* address) {
  if (type.is_pointer() || type.is_cell()) {
    const void* target = Load<void*>(address);
    return target == nullptr ? 0 : CountAt(*type.target, target);
  }
  const int64_t count = LoadInteger(type.number, address);
  return count < 0 && type.number.family == NumberKind::kUnsigned ? INT64_MAX : count;
}

// Returns nothing if there is no such parameter, or if it is a null pointer.
std::optional<int64_t> CountOfParameter(uint32_t index, const LengthContext& lengths) {
  if (lengths.plan == nullptr || index >= lengths.plan->parameters.size()) return std::nullopt;
  const NativeType& type = *lengths.plan->parameters[index];
  if ((type.is_pointer() || type.is_cell()) && Load<void*>(lengths.argument(index)) == nullptr) return std::nullopt;
  return CountAt(type, lengths.argument(index));
}

// Returns nothing if the value is not in a struct that has such a field.
std::optional<int64_t> CountOfField(uint32_t index, const LengthContext& lengths) {
  if (lengths.record == nullptr || index >= lengths.record->parts.size()) return std::nullopt;
  const v1::Field& field = lengths.record->field(index);
  if (field.bit_width() != 0) return LoadBits(lengths.base, field.bit_offset(), field.bit_width());
  return CountAt(*lengths.record->parts[index], Offset(lengths.base, lengths.record->offsets[index]));
}

// Returns the type of a native argument, or null for the receiver.
const NativeType* TypeOfArgument(const CallPlan& plan, size_t index) {
  return index < plan.first() ? nullptr : plan.parameters[index - plan.first()];
}

// Asks the library for a count. The function is given the first arguments of the current call.
std::optional<int64_t> CountFromFunction(Library& library, uint32_t member, const LengthContext& lengths) {
  if (lengths.plan == nullptr) return std::nullopt;
  const CallPlan& plan = library.PlanOf(member);
  Scratch scratch;
  const std::span<void*> arguments = plan.AllocateArguments(scratch);
  if (arguments.size() > lengths.arguments.size()) {
    throw Failure::Invalid("the function that gives a length takes too many arguments");
  }
  for (size_t index = 0; index < arguments.size(); ++index) {
    const NativeType* wanted = TypeOfArgument(plan, index);
    const NativeType* given = TypeOfArgument(*lengths.plan, index);
    if (wanted != nullptr && given != nullptr && given->number.is_integer()) {
      // The two functions may declare the integer with different widths.
      Store(arguments[index], LoadInteger(given->number, lengths.arguments[index]));
    } else {
      const auto size = [](const NativeType* type) { return type == nullptr ? sizeof(void*) : type->size; };
      Copy(arguments[index], lengths.arguments[index], std::min(size(wanted), size(given)));
    }
  }
  void* result = Invoker::Allocate(scratch, &plan.result);
  plan.invoker.Call(plan.function, arguments, result, scratch);
  if (auto thrown = library.TakeException()) throw std::move(*thrown);
  return std::max<int64_t>(CountAt(plan.result, result), 0);
}

// Returns the count that a length refers to, before its factor is applied.
std::optional<int64_t> CountFromSource(Library& library, const v1::Length& length, const LengthContext& lengths) {
  switch (length.source_case()) {
    case v1::Length::kConstant: return length.constant();
    case v1::Length::kParameter: return CountOfParameter(length.parameter(), lengths);
    case v1::Length::kField: return CountOfField(length.field(), lengths);
    case v1::Length::kFunction: return CountFromFunction(library, length.function(), lengths);
    case v1::Length::kResult:
      if (lengths.result == nullptr) return std::nullopt;
      return std::max<int64_t>(CountAt(lengths.plan->result, lengths.result), 0);
    default: return std::nullopt;
  }
}

}  // namespace

std::optional<int64_t> EvaluateLength(Library& library, const v1::Length& length, const LengthContext& lengths) {
  const auto count = CountFromSource(library, length, lengths);
  if (!count || !length.has_factor_parameter()) return count;
  const int64_t factor = FactorOf(length, lengths);
  if (*count < 0 || factor < 0) return -1;
  return std::min<uint64_t>(Multiply(*count, factor), INT64_MAX);
}

int64_t OffsetOf(const v1::Length& length, const LengthContext& lengths) {
  return length.has_offset_parameter() ? CountOfParameter(length.offset_parameter(), lengths).value_or(0) : 0;
}

int64_t FactorOf(const v1::Length& length, const LengthContext& lengths) {
  return length.has_factor_parameter() ? CountOfParameter(length.factor_parameter(), lengths).value_or(1) : 1;
}

void RequireRoom(Region region, uint64_t count, size_t element_size) {
  if (Multiply(count, element_size) <= region.size) return;
  Failure failure = Failure::Invalid(Concat("the range is out of bounds: it needs ", count,
                                            " elements, and the memory holds ", region.Count(element_size)));
  failure.wire().set_expected(Concat("at most ", region.Count(element_size), " elements"));
  throw Failure(failure);
}

}  // namespace outrigger
