#pragma once

#include "marshalling/call-arguments.h"
#include "objects/receiver.h"

namespace outrigger {

// Looks after the copies of one call's arguments, where no hint says what the library does with them.
class CopyKeeper {
 public:
  // `member` is `kNoIndex` for a function pointer.
  CopyKeeper(const CallContext& context, CallArguments& arguments, const Receiver& receiver, uint32_t member)
      : context_(context), arguments_(arguments), receiver_(receiver), member_(member) {}

  // Puts the copies on probation, if this is one of the member's first calls.
  void BeforeCall();

  // Whether `Keep` may have anything to do.
  [[nodiscard]] bool IsNeeded() const;

  // Keeps the copies for as long as the objects that the call was given to change, and those that it
  // has `returned`.
  void Keep(v1::Storing storing, const std::vector<ObjectRef>& returned);

  // Returns a failure if the library has written just past a copy or an allocation, short of its guard.
  std::optional<Failure> FindOverrun();

  // Warns if the call has changed a copy that an earlier call was given, since no caller will see that.
  void WarnOfLateWrites();

 private:
  // Calls `visit` with the receiver, and each object among the arguments.
  template <typename Visit>
  void ForEachGiven(Visit visit) const {
    if (receiver_.object) visit(*receiver_.object);
    for (const Loan& loan : arguments_.decoding.loans) {
      if (loan.target.object != nullptr) visit(*loan.target.object);
    }
  }

  [[nodiscard]] uint64_t KeyOfSetter() const;
  void Watch(Object& object);

  const CallContext& context_;
  CallArguments& arguments_;
  const Receiver& receiver_;
  const uint32_t member_;
};

// The failure for memory that the library has written past the end of. A host that checks also reports it.
Failure OverrunFailure(const Library& library, const Buffer& memory);

}  // namespace outrigger
