#pragma once

#include "marshalling/call-context.h"
#include "marshalling/decoder.h"
#include "marshalling/loan-keeper.h"

namespace outrigger {

// The native arguments of one call: those that the client gave, and those that the host supplies,
// such as lengths and destructors.
class CallArguments {
 public:
  // Decodes the arguments, or throws a `Failure` that names the parameter. `assigns` says whether
  // the function stores its arguments, as a setter does.
  CallArguments(const CallContext& context, const CallPlan& plan, Scratch& scratch, uint32_t member, bool assigns);

  DecodeContext decoding;
  // The plan and the native arguments, and after the call its result.
  LengthContext call;
  // The object in each parameter that has one. The vector stays empty while there is none.
  std::vector<ObjectRef> objects;
  std::vector<Replacement> replacements;
  // Null unless the signature has a destructor parameter.
  std::shared_ptr<DestructorArgument> destructor;

 private:
  [[nodiscard]] std::string NameOf(size_t index) const;
  // Throws if a length reaches past its array, and says what to do if it is no length.
  void CheckExtent(const Extent& extent);
  // Whether the client has given a length that the host would otherwise supply.
  [[nodiscard]] bool IsGivenLength(size_t index) const;
  // Throws if the argument is null and the library would read through it.
  void RefuseNull(size_t index) const;
  // Sets a parameter that is hidden from the client.
  void SupplyHidden(size_t index, Scratch& scratch);
  void DecodeParameter(size_t index);
  // Returns how long a parameter's memory lives if its type does not say.
  [[nodiscard]] Lifetime DefaultLifetimeOf(size_t index) const;
  // Adds a parameter to `replacements` if it, or one of its loans, has `SCOPE_REPLACED`.
  void RecordReplacement(size_t index, size_t first_loan);
  // Throws if an array is shorter than another that has the same hidden length, which would cut that short.
  void RequireSameCount(const Extent& extent);
  // Sets the hidden length parameters from the arrays that have been decoded so far.
  void FillLengths();

  const CallContext& context_;
  const CallPlan& plan_;
  // `kNoIndex` for a function pointer.
  const uint32_t member_;
  const bool assigns_;
  Decoder decoder_;
  // The parameter that is being worked on, which a failure names.
  size_t current_ = 0;
};

}  // namespace outrigger
