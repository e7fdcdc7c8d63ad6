#pragma once

#include <google/protobuf/arena.h>

#include <atomic>
#include <list>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "library/loader.h"
#include "library/call-plan.h"
#include "outrigger/v1/shim-abi.h"
#include "values/failure.h"

namespace outrigger {

// A contract, and the loaded code that it describes. Once loaded, any thread may use it.
class Library {
 public:
  // Throws `std::exception` if `encoded` is not a native contract.
  explicit Library(const std::string& encoded);

  // Runs the library's initialisers, so it belongs on the library thread.
  void Load(const std::filesystem::path& directory, const std::string& replacement, const outrigger_host_api& host);

  [[nodiscard]] const v1::Contract& contract() const { return contract_; }
  [[nodiscard]] const Types& types() const { return types_; }
  [[nodiscard]] const v1::Member& member(uint32_t index) const;
  // False for an index that the contract lacks.
  [[nodiscard]] bool IsThreadSafe(uint32_t index) const {
    return index < member_plans_.size() && member(index).thread_safe();
  }
  // Null unless the library is C++.
  [[nodiscard]] const outrigger_shim_api* shim() const { return shim_; }

  // Plans are made on first use, and live as long as the host.
  const CallPlan& PlanOf(uint32_t member);
  const CallPlan& SetterPlanOf(uint32_t member);
  // For what the library calls: an event's handler, or a method that the client implements.
  const CallPlan& HandlerPlanOf(uint32_t member);
  const CallPlan& PlanOf(const NativeType& function);

  // `symbol` must be a string of the contract. Throws if the library lacks it.
  void* Symbol(const std::string& symbol);
  // The same, looked up anew, since each thread has its own thread-local variables.
  [[nodiscard]] void* Variable(const std::string& symbol) const;

  // The address of an object's `base` part, or nothing if it has no such base.
  std::optional<void*> Upcast(void* object, const NativeType& type, const NativeType& base);
  // The most derived bound class of an object, and moves `object` to its start.
  const NativeType& Downcast(void*& object, const NativeType& type);
  // Default-constructs a value in zeroed memory. False if its type has no initializer.
  bool Initialize(const NativeType& type, void* memory);

  // Calls a member that takes an address: one that frees, releases or retains. A failure is logged.
  void CallWith(uint32_t member, void* address) noexcept;

  // What the last shim function on this thread threw.
  [[nodiscard]] std::optional<Failure> TakeException() const;

 private:
  using PlanSlot = std::atomic<const CallPlan*>;

  const CallPlan& MakePlan(PlanSlot& slot, v1::Signature signature, const NativeType* receiver, void* function);
  [[nodiscard]] const NativeType* ReceiverOf(const v1::Member& member) const;

  google::protobuf::Arena arena_;
  const v1::Contract& contract_;
  const Types types_;
  Loader loader_;
  const outrigger_shim_api* shim_ = nullptr;

  std::vector<PlanSlot> member_plans_, setter_plans_, handler_plans_, function_plans_;
  std::mutex mutex_;
  std::list<CallPlan> plans_;
  std::unordered_map<const std::string*, void*> symbols_;
};

// Keeps what shim functions return on this thread valid while it lives.
class ShimFrame {
 public:
  explicit ShimFrame(const Library& library) : shim_(library.shim()), frame_(shim_ == nullptr ? 0 : shim_->enter()) {}
  ShimFrame(const ShimFrame&) = delete;
  ShimFrame& operator=(const ShimFrame&) = delete;
  ~ShimFrame() {
    if (shim_ != nullptr) shim_->leave(frame_);
  }

 private:
  const outrigger_shim_api* shim_;
  size_t frame_;
};

}  // namespace outrigger
