#include "library/call-plan.h"

#include "library/aapcs64-abi.h"
#include "library/system-v-abi.h"
#include "library/windows-x64-abi.h"
#include "library/windows-x86-abi.h"
#include "platform/abi.h"

namespace outrigger {
namespace {

using TypeList = std::vector<const NativeType*>;

std::unique_ptr<Abi> MakeAbi(const TypeTable& types, const v1::Signature& signature) {
  switch (CurrentAbi()) {
    case PlatformAbi::kAapcs64: return std::make_unique<Aapcs64Abi>();
    case PlatformAbi::kWindowsX64: return std::make_unique<WindowsX64Abi>();
    case PlatformAbi::kWindowsX86: return std::make_unique<WindowsX86Abi>(signature.convention(), types.target().abi());
    default: return std::make_unique<SystemVAbi>();
  }
}

TypeList ParametersOf(const TypeTable& types, const v1::Signature& signature,
                      std::span<const NativeType* const> extra) {
  TypeList parameters;
  for (const v1::Parameter& parameter : signature.parameters()) parameters.push_back(&types.at(parameter.type()));
  parameters.insert(parameters.end(), extra.begin(), extra.end());
  return parameters;
}

// The receiver is passed first, as a plain pointer.
TypeList WithReceiver(TypeList parameters, size_t receivers) {
  parameters.insert(parameters.begin(), receivers, nullptr);
  return parameters;
}

// How many arguments come before the `...`, or nothing if the function is not variadic.
std::optional<size_t> FixedArguments(const v1::Signature& signature, size_t receivers) {
  if (signature.has_fixed_parameters()) return receivers + signature.fixed_parameters();
  if (signature.open()) return receivers + signature.parameters_size();
  return std::nullopt;
}

}  // namespace

CallPlan::CallPlan(const TypeTable& types, v1::Signature spec, const NativeType* receiver_class,
                   std::span<const NativeType* const> extra)
    : signature(std::move(spec)),
      receiver(receiver_class),
      result(types.at(signature.result())),
      parameters(ParametersOf(types, signature, extra)),
      invoker(MakeAbi(types, signature), result, WithReceiver(parameters, first()),
              FixedArguments(signature, first())) {}

const v1::Parameter& CallPlan::parameter(size_t index) const {
  const auto position = static_cast<int>(index);
  return position < signature.parameters_size() ? signature.parameters(position) : v1::Parameter::default_instance();
}

bool CallPlan::HasOnlyNumbers() const {
  for (size_t index = 0; index < parameters.size(); ++index) {
    if (!parameters[index]->number || role(index) != v1::ROLE_UNSPECIFIED) return false;
  }
  return receiver == nullptr && !signature.open();
}

bool CallPlan::IsAlike(const CallPlan& other) const {
  if (receiver != other.receiver || &result != &other.result || parameters != other.parameters) return false;
  if (signature.convention() != other.signature.convention()) return false;
  if (signature.unwinds() != other.signature.unwinds()) return false;
  for (size_t index = 0; index < parameters.size(); ++index) {
    if (role(index) != other.role(index)) return false;
  }
  return true;
}

std::span<void*> CallPlan::AllocateArguments(Scratch& scratch) const {
  const std::span<void*> arguments = scratch.AllocateArray<void*>(first() + parameters.size());
  if (receiver != nullptr) arguments[0] = Invoker::Allocate(scratch, nullptr);
  for (size_t index = 0; index < parameters.size(); ++index) {
    const NativeType& type = *parameters[index];
    void* argument = arguments[first() + index] = Invoker::Allocate(scratch, &type);
    if (role(index) != v1::ROLE_CONSTANT) continue;
    if (parameter(index).has_constant_text()) {
      Store(argument, parameter(index).constant_text().c_str());
    } else if (type.number.family == NumberKind::kFloating) {
      v1::Value constant;
      constant.set_int64(parameter(index).constant());
      DecodeNumber(type.number, constant, argument);
    } else {
      Store(argument, parameter(index).constant());
    }
  }
  return arguments;
}

}  // namespace outrigger
