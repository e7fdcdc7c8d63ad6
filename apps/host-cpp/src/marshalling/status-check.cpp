#include "marshalling/status-check.h"

#include <array>
#include <cstdio>
#include <system_error>

#include "platform/heap.h"
#include "values/narrow-text.h"
#include "values/unicode.h"

namespace outrigger {

namespace {

// Whether the contract counts this status as a success.
bool IsSuccess(const v1::StatusCheck& check, int64_t status) {
  switch (check.success()) {
    case v1::SUCCESS_LISTED:
      return std::find(check.values().begin(), check.values().end(), status) != check.values().end();
    case v1::SUCCESS_NON_NEGATIVE: return status >= 0;
    case v1::SUCCESS_HRESULT: return static_cast<int32_t>(status) >= 0;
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
  const std::string_view units = BytesAt(data, count * unit);
  const bool has_code_page = unit == 1 && NarrowText::HasCodePage();
  const auto converted = has_code_page ? Transcode(NarrowText::ToUtf16(units), 2, 1) : Transcode(units, unit, 1);
  if (type.spec->text().has_free()) library.CallWith(type.spec->text().free(), data);
  return converted.value_or("");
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
  if (!check.has_message_field()) {
    std::string message = TextAt(library, plan.result, result);
    if (plan.result.is_bstr() && !plan.result.spec->text().has_free()) FreeBstr(Load<void*>(result));
    return message;
  }
  // The function has returned a pointer to a struct, and the message is one of its fields.
  const NativeType* record = plan.result.target;
  const uint32_t field = check.message_field();
  if (record == nullptr || field >= record->parts.size() || Load<void*>(result) == nullptr) return "";
  return TextAt(library, *record->parts[field], Offset(Load<void*>(result), record->offsets[field]));
}

// The message for a failure that the library does not describe. The system's own text ends it.
std::string DescribeStatus(const v1::Member& member, const NativeType& type, int64_t status, ErrorCodes codes) {
  std::string message = member.name();
  const auto explain = [&](const std::string& text) {
    if (!text.empty()) message += Concat(": ", text);
  };
  if (member.check().success() == v1::SUCCESS_HRESULT) {
    std::array<char, 16> digits{};
    std::snprintf(digits.data(), digits.size(), "0x%08X", static_cast<uint32_t>(status));
    message += Concat(" failed with HRESULT ", digits.data());
    explain(DescribeWindowsError(static_cast<uint32_t>(status)));
  } else if (!type.number && status == 0) {
    message += " returned null";
  } else {
    message += Concat(" failed with status ", status);
  }
  if (member.captures_errno() && codes.error_number != 0) explain(std::generic_category().message(codes.error_number));
  if (member.captures_last_error() && codes.last_error != 0) {
    explain(DescribeWindowsError(codes.last_error));
    message += Concat(" (error ", codes.last_error, ")");
  }
  return message;
}

}  // namespace

std::optional<Failure> FailureOfCall(Library& library, const v1::Member& member, const LengthContext& call,
                                     ErrorCodes codes) {
  if (auto thrown = library.TakeException()) return thrown;
  if (!member.has_check()) return std::nullopt;
  const NativeType& type = call.plan->result;
  const int64_t status = type.number ? LoadInteger(type.number, call.result) : Load<intptr_t>(call.result);
  if (IsSuccess(member.check(), status)) return std::nullopt;

  std::string message = member.check().has_message() ? AskForMessage(library, member.check(), call, status) : "";
  if (message.empty()) message = DescribeStatus(member, type, status, codes);
  Failure failure(v1::ERROR_CODE_LIBRARY, message);
  // An `HRESULT` is negative even where a header has declared it as unsigned.
  const bool is_hresult = member.check().success() == v1::SUCCESS_HRESULT;
  if (type.number) failure.wire().set_status(is_hresult ? static_cast<int32_t>(status) : status);
  if (member.captures_errno()) failure.wire().set_error_number(codes.error_number);
  if (member.captures_last_error()) failure.wire().set_last_error(codes.last_error);
  return failure;
}

}  // namespace outrigger
