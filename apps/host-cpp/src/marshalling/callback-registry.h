#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "library/call-plan.h"
#include "objects/object.h"
#include "outrigger/v1/host.pb.h"

namespace outrigger {

// Why a function argument is kept alive after its call has returned. Each reason has its own count.
enum class RetainReason : uint8_t {
  kUntilClientLeaves,
  kUntilCalled,
  // The shim has a copy of it, and says when it drops that.
  kHeldByLibrary,
};

// A callback or an event sink that is passed to the library as a function pointer. The pointer
// reaches it for as long as something holds this object.
class FunctionArgument {
 public:
  virtual ~FunctionArgument() = default;

  // Returns its function pointer for this signature, which is the same each time.
  virtual void* PointerFor(const CallPlan& plan) = 0;

  // These count the reasons for which it must stay alive.
  virtual void Retain(RetainReason reason) = 0;
  virtual void Release(RetainReason reason) = 0;

  // Says that the library may still have its pointers after it is destroyed, so that they must
  // never be reused.
  virtual void Abandon() = 0;
};

// The function that the host passes for a `ROLE_DESTRUCTOR` parameter. The library calls it when it
// has finished with the call's other arguments.
class DestructorArgument {
 public:
  virtual ~DestructorArgument() = default;

  virtual void* PointerFor(const CallPlan& plan) = 0;

  // Keeps these alive until the library calls the function. Call it once, before the library has
  // the pointer.
  virtual void KeepUntilCalled(std::vector<Hold> holds) = 0;
};

// What marshalling needs of a client's callbacks. The `callbacks` folder implements it.
class CallbackRegistry {
 public:
  // A callback of this client, with a hold that keeps it alive.
  struct KnownCallback {
    uint32_t id;
    Hold hold;
  };

  virtual ~CallbackRegistry() = default;

  // Returns the callback or sink that a value names. Throws `Failure` if there is none.
  virtual std::shared_ptr<FunctionArgument> FunctionFor(const v1::Value& value) = 0;

  // Returns a C++ object of class `type` whose virtual methods call the client. Throws `Failure`.
  virtual ObjectRef Implement(const NativeType& type, const v1::Implementation& implementation) = 0;

  virtual std::shared_ptr<DestructorArgument> MakeDestructor() = 0;

  // Returns the callback behind a function pointer, if it is one of this client's.
  virtual std::optional<KnownCallback> CallbackAt(const void* function) = 0;
};

}  // namespace outrigger
