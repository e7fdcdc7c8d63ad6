#include "library/library.h"

#include <algorithm>
#include <stdexcept>

#include "diagnostics/log.h"
#include "library/activity.h"
#include "library/taken-types.h"
#include "values/unicode.h"

namespace outrigger {
namespace {

const v1::Contract& ParseContract(const std::string& encoded, google::protobuf::Arena& arena) {
  auto& contract = *google::protobuf::Arena::CreateMessage<v1::Contract>(&arena);
  if (!contract.ParseFromString(encoded)) {
    throw std::runtime_error(
        "the contract is not a binary outrigger.v1.Contract. Start the host with `outrigger serve`");
  }
  if (contract.format_version() < 1 || contract.format_version() > 3) {
    throw std::runtime_error(Concat("the contract has format version ", contract.format_version(),
                                    ", and this host reads versions 1 to 3. Use the Outrigger that made the binding"));
  }
  if (!contract.has_native()) throw std::runtime_error("the contract is not for a native library. Use the .NET host");
  return contract;
}

void DescribeException(const outrigger_exception& exception, v1::Failure& failure) {
  failure.set_code(v1::ERROR_CODE_LIBRARY);
  failure.set_type(RepairUtf8(exception.type == nullptr ? "" : exception.type));
  failure.set_message(RepairUtf8(exception.message == nullptr ? "" : exception.message));
}

}  // namespace

Library::Library(const std::string& encoded)
    : contract_(ParseContract(encoded, arena_)),
      types_(contract_),
      probation_(contract_.members_size()),
      member_plans_(contract_.members_size()),
      setter_plans_(contract_.members_size()),
      handler_plans_(contract_.members_size()),
      function_plans_(contract_.types_size()) {}

void Library::Load(const std::filesystem::path& directory, const std::string& replacement,
                   const outrigger_host_api& host) {
  loader_.Load(contract_.native(), directory, replacement);
  if (void* open = loader_.FindInShim("outrigger_shim_open_v1")) {
    shim_ = FunctionAt<decltype(outrigger_shim_open_v1)>(open)(&host);
  }
}

const v1::Member& Library::member(uint32_t index) const {
  if (index >= member_plans_.size()) throw Failure::Invalid(Concat("the contract has no member ", index));
  return contract_.members(static_cast<int>(index));
}

const NativeType* Library::ReceiverOf(const v1::Member& member) const {
  return member.instance() ? &types_.at(member.owner()) : nullptr;
}

const CallPlan& Library::MakePlan(PlanSlot& slot, v1::Signature signature, const NativeType* receiver, void* function) {
  const std::lock_guard lock(mutex_);
  if (slot == nullptr) {
    CallPlan& plan = plans_.emplace_back(types_, std::move(signature), receiver);
    plan.function = function;
    slot = &plan;
  }
  return *slot;
}

const CallPlan& Library::PlanOf(uint32_t member) {
  const v1::Member& spec = this->member(member);
  if (const CallPlan* plan = member_plans_[member]) return *plan;
  return MakePlan(member_plans_[member], spec.signature(), ReceiverOf(spec), Symbol(spec.symbol()));
}

const CallPlan& Library::SetterPlanOf(uint32_t member) {
  const v1::Member& spec = this->member(member);
  if (const CallPlan* plan = setter_plans_[member]) return *plan;
  v1::Signature signature;
  v1::Parameter& value = *signature.add_parameters();
  value.set_type(spec.setter_type() != 0 ? spec.setter_type() : spec.signature().result());
  // The receiver keeps the value until it is replaced. For a function, the shim says when it lets go.
  value.mutable_lifetime()->set_scope(types_.at(value.type()).is_function() ? v1::SCOPE_LIBRARY : v1::SCOPE_REPLACED);
  value.mutable_lifetime()->mutable_party()->set_receiver(true);
  return MakePlan(setter_plans_[member], signature, ReceiverOf(spec), Symbol(spec.setter()));
}

const CallPlan& Library::HandlerPlanOf(uint32_t member) {
  const v1::Member& spec = this->member(member);
  if (const CallPlan* plan = handler_plans_[member]) return *plan;
  return MakePlan(handler_plans_[member], spec.signature(), nullptr, nullptr);
}

const CallPlan& Library::PlanOf(const NativeType& function) {
  if (const CallPlan* plan = function_plans_[function.index]) return *plan;
  return MakePlan(function_plans_[function.index], function.spec->function(), nullptr, nullptr);
}

void* Library::Variable(const std::string& symbol) const {
  if (void* address = loader_.Find(symbol)) return address;
  throw Failure(v1::ERROR_CODE_UNAVAILABLE,
                Concat("the symbol ", symbol, " is missing from ", loader_.names(),
                       ". Use the version of the library that was bound, or run `outrigger bind` again"));
}

void* Library::Symbol(const std::string& symbol) {
  const std::lock_guard lock(mutex_);
  void*& address = symbols_[&symbol];
  if (address == nullptr) address = Variable(symbol);
  return address;
}

std::optional<void*> Library::Upcast(void* object, const NativeType& type, const NativeType& base) {
  if (&type == &base) return object;
  for (const v1::Base& step : type.spec->class_type().bases()) {
    const NativeType& next = types_.at(step.type());
    if (!types_.Derives(next, base)) continue;
    // A base with no upcast function is at the start of the object.
    if (!step.upcast().empty()) object = FunctionAt<void*(void*)>(Symbol(step.upcast()))(object);
    return Upcast(object, next, base);
  }
  return std::nullopt;
}

const NativeType& Library::Downcast(void*& object, const NativeType& type) {
  const std::string& downcast = type.spec->class_type().downcast();
  return downcast.empty() ? type : types_.at(FunctionAt<uint32_t(void**)>(Symbol(downcast))(&object));
}

bool Library::Initialize(const NativeType& type, void* memory) {
  const std::string& initializer = type.spec->class_type().layout().initializer();
  if (initializer.empty()) return false;
  FunctionAt<void(void*)>(Symbol(initializer))(memory);
  if (auto thrown = TakeException()) throw std::move(*thrown);
  return true;
}

bool Library::MayTake(const NativeType& type) {
  const std::lock_guard lock(mutex_);
  if (!taken_types_) taken_types_ = FindTakenTypes(contract_, types_);
  return std::ranges::any_of(*taken_types_, [&](const NativeType* taken) { return types_.Fits(type, *taken); });
}

void Library::CallWith(uint32_t member, void* address) noexcept {
  try {
    const CallPlan& plan = PlanOf(member);
    const ActivityScope activity({member, address});
    const ShimFrame frame(*this);
    Scratch scratch;
    const std::span<void*> arguments = plan.AllocateArguments(scratch);
    // The address is the receiver, or else the first parameter that is not a constant.
    size_t position = 0;
    while (plan.receiver == nullptr && plan.role(position) == v1::ROLE_CONSTANT) ++position;
    if (position >= arguments.size()) throw Failure::Invalid("it takes no pointer");
    Store(arguments[position], address);
    plan.invoker.Call(plan.function, arguments, Invoker::Allocate(scratch, &plan.result), scratch);
    if (auto thrown = TakeException()) throw std::move(*thrown);
  } catch (const std::exception& error) {
    Log::Warn(Concat("member ", member, " failed to free or retain an object: ", error.what()));
  }
}

std::optional<Failure> Library::TakeException() const {
  const outrigger_exception* exception = shim_ == nullptr ? nullptr : shim_->take_exception();
  if (exception == nullptr) return std::nullopt;
  Failure failure(v1::ERROR_CODE_LIBRARY, "");
  v1::Failure* level = &failure.wire();
  DescribeException(*exception, *level);
  // Protobuf parsers refuse messages that nest much deeper.
  for (int causes = 0; causes < 32 && exception->cause != nullptr; ++causes) {
    exception = exception->cause;
    level = level->mutable_cause();
    DescribeException(*exception, *level);
  }
  return failure;
}

}  // namespace outrigger
