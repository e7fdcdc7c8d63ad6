#include "events/hooks.h"

#include "marshalling/status-check.h"

namespace outrigger {

namespace {

// Calls a hook, and chooses each argument by its type. The first function parameter gets the
// handler, the first pointer to the event's class gets the receiver, and any other pointer or
// integer gets the token.
uint64_t CallHook(Library& library, const v1::Member& event, uint32_t hook, void* receiver, void* handler,
                  uint64_t token) {
  const CallPlan& plan = library.PlanOf(hook);
  const NativeType& owner = library.types().at(event.owner());
  const ShimFrame frame(library);
  Scratch scratch;
  const std::span<void*> arguments = plan.AllocateArguments(scratch);
  if (plan.receiver != nullptr) {
    Store(arguments[0], library.Upcast(receiver, owner, *plan.receiver).value_or(receiver));
    receiver = nullptr;
  }
  for (size_t index = 0; index < plan.parameters.size(); ++index) {
    const NativeType& type = *plan.parameters[index];
    void* argument = arguments[plan.first() + index];
    if (plan.role(index) != v1::ROLE_UNSPECIFIED) continue;
    if (type.is_function()) {
      Store(argument, std::exchange(handler, nullptr));
    } else if (receiver != nullptr && type.is_pointer() && library.types().Fits(owner, *type.target)) {
      Store(argument, library.Upcast(receiver, owner, *type.target).value_or(receiver));
      receiver = nullptr;
    } else if (type.is_pointer() || type.number.is_integer()) {
      Store(argument, token);
    }
  }
  void* result = Invoker::Allocate(scratch, &plan.result);
  const ErrorCodes codes = plan.invoker.Call(plan.function, arguments, result, scratch);
  if (auto failure = FailureOfCall(library, library.member(hook), {&plan, arguments, result}, codes)) {
    throw std::move(*failure);
  }
  return plan.result.number.is_integer() ? LoadInteger(plan.result.number, result) : Load<uint64_t>(result);
}

}  // namespace

uint64_t CallSubscribeHook(Library& library, uint32_t member, void* receiver, void* handler) {
  const v1::Member& event = library.member(member);
  return CallHook(library, event, event.hooks().subscribe(), receiver, handler, 0);
}

void CallUnsubscribeHook(Library& library, uint32_t member, void* receiver, void* handler, uint64_t token) {
  const v1::Member& event = library.member(member);
  if (event.hooks().has_unsubscribe()) {
    CallHook(library, event, event.hooks().unsubscribe(), receiver, handler, token);
  } else {
    CallHook(library, event, event.hooks().subscribe(), receiver, nullptr, 0);
  }
}

}  // namespace outrigger
