#pragma once

#include <google/protobuf/arena.h>

#include <atomic>
#include <list>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "library/call-plan.h"
#include "library/loader.h"
#include "library/probation.h"
#include "outrigger/v1/shim-abi.h"
#include "values/failure.h"

namespace outrigger {

// A contract, and the loaded code that it describes. Once loaded, any thread may use it.
class Library {
 public:
  // Throws `std::exception` if `encoded` is not a native contract.
  explicit Library(const std::string& encoded);

  // Loads the files, as `Loader::Load` describes. That runs the library's initializers, so call it on the
  // library thread.
  void Load(const std::filesystem::path& directory, const std::string& replacement, const outrigger_host_api& host);

  [[nodiscard]] const v1::Contract& contract() const { return contract_; }
  [[nodiscard]] const TypeTable& types() const { return types_; }
  [[nodiscard]] const v1::Member& member(uint32_t index) const;
  // False for an index that the contract lacks.
  [[nodiscard]] bool IsThreadSafe(uint32_t index) const {
    return index < member_plans_.size() && member(index).thread_safe();
  }
  Probation& probation() { return probation_; }
  // The functions that a C++ library's shim offers to the host. Null for a C library.
  [[nodiscard]] const outrigger_shim_api* shim() const { return shim_; }

  // Plans are made on first use, and live as long as the host.
  const CallPlan& PlanOf(uint32_t member);
  const CallPlan& SetterPlanOf(uint32_t member);
  // The plan of a function that the library calls: an event's handler, or a method that the client implements.
  const CallPlan& HandlerPlanOf(uint32_t member);
  const CallPlan& PlanOf(const NativeType& function);

  // The address of a function. It is cached by the string's own address, so `symbol` must be part of the
  // contract. Throws `Failure` if the library lacks it.
  void* Symbol(const std::string& symbol);
  // The address of a variable. It is not cached, since a thread-local variable has one for each thread.
  [[nodiscard]] void* Variable(const std::string& symbol) const;

  // The address of an object's `base` part, or nothing if it has no such base.
  std::optional<void*> Upcast(void* object, const NativeType& type, const NativeType& base);
  // Finds an object's most derived class among those that are bound, and moves `object` to that class's start.
  const NativeType& Downcast(void*& object, const NativeType& type);
  // Default-constructs a value in zeroed memory. False if its type has no initializer.
  bool Initialize(const NativeType& type, void* memory);

  // Whether some function can take over memory of this type, which must then come from the heap.
  bool MayTake(const NativeType& type);

  // Calls a member that frees, releases or retains the object at an address. A failure is only logged.
  void CallWith(uint32_t member, void* address) noexcept;

  // The C++ exception that the last shim function on this thread caught, if it caught one.
  [[nodiscard]] std::optional<Failure> TakeException() const;

 private:
  using PlanSlot = std::atomic<const CallPlan*>;

  const CallPlan& MakePlan(PlanSlot& slot, v1::Signature signature, const NativeType* receiver, void* function);
  [[nodiscard]] const NativeType* ReceiverOf(const v1::Member& member) const;

  google::protobuf::Arena arena_;
  const v1::Contract& contract_;
  const TypeTable types_;
  Loader loader_;
  Probation probation_;
  const outrigger_shim_api* shim_ = nullptr;

  // These are read without a lock. The first three are indexed by member, and the last by type.
  std::vector<PlanSlot> member_plans_;
  std::vector<PlanSlot> setter_plans_;
  std::vector<PlanSlot> handler_plans_;
  std::vector<PlanSlot> function_plans_;

  std::mutex mutex_;
  std::list<CallPlan> plans_;
  std::unordered_map<const std::string*, void*> symbols_;
  std::optional<std::vector<const NativeType*>> taken_types_;
};

// A shim function may return pointers into temporaries, such as a `std::string`. The shim keeps the
// temporaries of this thread for as long as the frame lives.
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
