#include "marshalling/status-check.h"

#include <system_error>

#include "values/unicode.h"

namespace outrigger {

namespace {

// Whether the contract counts this status as a success.
bool IsSuccess(const v1::StatusCheck& check, int64_t status) {
  switch (check.success()) {
    case v1::SUCCESS_LISTED:
      return std::find(check.values().begin(), check.values().end(), status) != check.values().end();
    case v1::SUCCESS_NON_NEGATIVE: return status >= 0;
    case v1::SUCCESS_NON_ZERO: return status != 0;
    default: return true;
  }
}

// Returns the first object of this class among the call's receiver, arguments and result, or null.
void* FirstObjectOf(const NativeType& wanted, const LengthContext& call) {
  if (call.plan->receiver == &wanted) return Load<void*>(call.arguments[0]);
  for (size_t index = 0; index <= call.plan->parameters.size(); ++index) {
    const bool is_result = index == call.plan->parameters.size();
    const NativeType* type = is_result ? &call.plan->result : call.plan->parameters[index];
    const void* place = is_result ? call.result : call.argument(index);
    // Follow pointers to pointers too, since an output parameter may hold the object.
    for (; place != nullptr && (type->is_pointer() || type->is_cell()); type = type->target) {
      void* address = Load<void*>(place);
      if (type->target == &wanted && address != nullptr) return address;
      place = type->target->is_pointer() ? address : nullptr;
    }
  }
  return nullptr;
}

// Reads an error message as UTF-8, and frees it if the contract says to.
std::string TextAt(Library& library, const NativeType& type, void* place) {
  const bool counted = type.storage() == v1::STORAGE_COUNTED;
  void* data = type.is_inline() ? place : Load<void*>(place);
  if (data == nullptr || (!type.is_text() && !type.is_pointer())) return "";
  const size_t unit = type.element_size();
  const size_t capacity = type.is_inline() ? type.size / unit : kUnknownSize;
  const size_t count = counted ? Load<Counted>(place).count : CountUntilZero(data, unit, capacity);
  std::string text = Transcode(BytesAt(data, count * unit), unit, 1).value_or("");
  if (type.spec->text().has_free()) library.CallWith(type.spec->text().free(), data);
  return text;
}

// Calls the library's function that describes an error. Its number parameters get the status, and
// its pointer parameters get the failed call's objects. Returns "" if there is no message.
std::string AskForMessage(Library& library, const v1::StatusCheck& check, const LengthContext& call, int64_t status) {
  const CallPlan& plan = library.PlanOf(check.message());
  Scratch scratch;
  const std::span<void*> arguments = plan.AllocateArguments(scratch);
  for (size_t index = 0; index < arguments.size(); ++index) {
    const NativeType* type = index < plan.first() ? nullptr : plan.parameters[index - plan.first()];
    if (type != nullptr && plan.role(index - plan.first()) == v1::ROLE_CONSTANT) continue;
    if (type != nullptr && !type->is_pointer()) {
      Store(arguments[index], type->number ? status : 0);
    } else if (void* object = FirstObjectOf(type == nullptr ? *plan.receiver : *type->target, call)) {
      Store(arguments[index], object);
    } else {
      return "";
    }
  }
  void* result = Invoker::Allocate(scratch, &plan.result);
  plan.invoker.Call(plan.function, arguments, result, scratch);
  if (library.TakeException()) return "";
  if (!check.has_message_field()) return TextAt(library, plan.result, result);
  // The function has returned a pointer to a struct, and the message is one of its fields.
  const NativeType* record = plan.result.target;
  const uint32_t field = check.message_field();
  if (record == nullptr || field >= record->parts.size() || Load<void*>(result) == nullptr) return "";
  return TextAt(library, *record->parts[field], Offset(Load<void*>(result), record->offsets[field]));
}

}  // namespace

std::optional<Failure> FailureOfCall(Library& library, const v1::Member& member, const LengthContext& call,
                                     int error_number) {
  if (auto thrown = library.TakeException()) return thrown;
  if (!member.has_check()) return std::nullopt;
  const NativeType& type = call.plan->result;
  const int64_t status = type.number ? LoadInteger(type.number, call.result) : Load<int64_t>(call.result);
  if (IsSuccess(member.check(), status)) return std::nullopt;

  std::string message = member.check().has_message() ? AskForMessage(library, member.check(), call, status) : "";
  if (message.empty()) {
    const bool returned_null = !type.number && status == 0;
    message = Concat(member.name(), returned_null ? " returned null" : Concat(" failed with status ", status));
    if (member.captures_errno() && error_number != 0) {
      message += Concat(": ", std::generic_category().message(error_number));
    }
  }
  Failure failure(v1::ERROR_CODE_LIBRARY, message);
  if (type.number) failure.wire().set_status(status);
  if (member.captures_errno()) failure.wire().set_error_number(error_number);
  return failure;
}

}  // namespace outrigger
