#pragma once

#include "callbacks/destructor.h"
#include "marshalling/writer.h"
#include "session/exchange.h"

namespace outrigger {

// The native arguments of one call: those that the client gave, and those that the host supplies.
class Arguments {
 public:
  // Throws `Failure`, naming the parameter. `assigns` is whether the function stores its arguments, as a setter does.
  Arguments(const Exchange& exchange, const CallPlan& plan, Scratch& scratch, bool assigns);

  Inbound inbound;
  Surroundings call;
  // The object in each parameter that has one. It is empty while there is none.
  std::vector<ObjectRef> objects;
  // The parameters that take the place of what the member was last given.
  std::vector<std::pair<size_t, Term>> replacing;
  // Null unless the signature has one.
  std::shared_ptr<Destructor> destructor;

 private:
  void Supply(size_t index, Scratch& scratch);
  void WriteParameter(size_t index);
  [[nodiscard]] Term TermOfMemory(size_t index) const;
  void FillLengths();

  const Exchange& exchange_;
  const CallPlan& plan_;
  const bool assigns_;
  Writer writer_;
  // The parameter that is being worked on.
  size_t current_ = 0;
};

}  // namespace outrigger
