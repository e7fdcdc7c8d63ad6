#include "marshalling/lengths.h"

namespace outrigger {

namespace {

// A count too large for this is too large for any memory.
int64_t CountAt(const NativeType& type, const void* address) {
  if (type.is_pointer() || type.is_cell()) {
    const void* target = Load<void*>(address);
    return target == nullptr ? 0 : CountAt(*type.target, target);
  }
  const int64_t count = LoadInteger(type.number, address);
  return count < 0 && type.number.family == NumberKind::kUnsigned ? INT64_MAX : count;
}

std::optional<int64_t> CountOfParameter(uint32_t index, const Surroundings& around) {
  if (around.plan == nullptr || index >= around.plan->parameters.size()) return std::nullopt;
  const NativeType& type = *around.plan->parameters[index];
  if ((type.is_pointer() || type.is_cell()) && Load<void*>(around.argument(index)) == nullptr) return std::nullopt;
  return CountAt(type, around.argument(index));
}

std::optional<int64_t> CountOfField(uint32_t index, const Surroundings& around) {
  if (around.record == nullptr || index >= around.record->parts.size()) return std::nullopt;
  const v1::Field& field = around.record->field(index);
  if (field.bit_width() != 0) return LoadBits(around.base, field.bit_offset(), field.bit_width());
  return CountAt(*around.record->parts[index], Offset(around.base, around.record->offsets[index]));
}

std::optional<int64_t> CountFromFunction(Library& library, uint32_t member, const Surroundings& around) {
  if (around.plan == nullptr) return std::nullopt;
  const CallPlan& plan = library.PlanOf(member);
  Scratch scratch;
  const std::span<void*> arguments = plan.AllocateArguments(scratch);
  if (arguments.size() > around.arguments.size())
    throw Failure::Invalid("the function that gives a length takes too many arguments");
  for (size_t index = 0; index < arguments.size(); ++index) {
    const NativeType* wanted = index < plan.first() ? nullptr : plan.parameters[index - plan.first()];
    const NativeType* given =
        index < around.plan->first() ? nullptr : around.plan->parameters[index - around.plan->first()];
    if (wanted != nullptr && given != nullptr && given->number.is_integer()) {
      Store(arguments[index], LoadInteger(given->number, around.arguments[index]));
    } else {
      const auto size = [](const NativeType* type) { return type == nullptr ? sizeof(void*) : type->size; };
      Copy(arguments[index], around.arguments[index], std::min(size(wanted), size(given)));
    }
  }
  void* result = Invoker::Allocate(scratch, &plan.result);
  plan.invoker.Call(plan.function, arguments, result, scratch);
  if (auto thrown = library.TakeException()) throw std::move(*thrown);
  return std::max<int64_t>(CountAt(plan.result, result), 0);
}

std::optional<int64_t> CountFromSource(Library& library, const v1::Length& length, const Surroundings& around) {
  switch (length.source_case()) {
    case v1::Length::kConstant: return length.constant();
    case v1::Length::kParameter: return CountOfParameter(length.parameter(), around);
    case v1::Length::kField: return CountOfField(length.field(), around);
    case v1::Length::kFunction: return CountFromFunction(library, length.function(), around);
    case v1::Length::kResult:
      if (around.result == nullptr) return std::nullopt;
      return std::max<int64_t>(CountAt(around.plan->result, around.result), 0);
    default: return std::nullopt;
  }
}

}  // namespace

std::optional<int64_t> EvaluateLength(Library& library, const v1::Length& length, const Surroundings& around) {
  const auto count = CountFromSource(library, length, around);
  if (!count || !length.has_factor_parameter()) return count;
  const int64_t factor = FactorOf(length, around);
  if (*count < 0 || factor < 0) return -1;
  return std::min<size_t>(Multiply(*count, factor), INT64_MAX);
}

int64_t OffsetOf(const v1::Length& length, const Surroundings& around) {
  return length.has_offset_parameter() ? CountOfParameter(length.offset_parameter(), around).value_or(0) : 0;
}

int64_t FactorOf(const v1::Length& length, const Surroundings& around) {
  return length.has_factor_parameter() ? CountOfParameter(length.factor_parameter(), around).value_or(1) : 1;
}

void RequireRoom(Region region, size_t count, size_t element_size) {
  if (Multiply(count, element_size) <= region.size) return;
  Failure failure = Failure::Invalid(Concat("the range is out of bounds: it needs ", count,
                                            " elements, and the memory holds ", region.Count(element_size)));
  failure.wire().set_expected(Concat("at most ", region.Count(element_size), " elements"));
  throw Failure(failure);
}

}  // namespace outrigger
