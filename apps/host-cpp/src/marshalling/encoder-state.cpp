#include "marshalling/encoder-state.h"

#include "checking/checker.h"
#include "library/names.h"

namespace outrigger {

std::optional<int64_t> EncoderState::CountAt(void* address, const v1::Length& length,
                                             const LengthContext& lengths) const {
  const auto count = EvaluateLength(marshal.library, length, lengths);
  const auto copy = count && length.doubt() == v1::DOUBT_SUBJECT ? TemporaryAt(address) : nullptr;
  if (!copy || *count <= 0) return count;

  const auto stated = static_cast<uint64_t>(*count);
  const size_t before = Distance(copy->data(), address);
  const size_t after = copy->size() - before;
  if (stated > after) return std::nullopt;
  // What comes before may end in a separator.
  if (stated == after || (before != stated && before != stated + 1)) return count;
  const v1::Contract& contract = marshal.library.contract();
  const std::string name = NameOfParameter(contract, {site.member, length.parameter()});
  marshal.advisor.Warn(Concat(NameOfMember(contract, site.member), ": ", name, " seems to measure what comes before ",
                              "the result, so the result is read up to its zero. To be sure, give the hint `returns: ",
                              "'text'`, or else `returns: { length: '", name, "' }`."));
  return std::nullopt;
}

void EncoderState::NoteGiven(const void* address) const {
  Checker* checker = Checker::Active();
  if (checker != nullptr && purpose == EncodePurpose::kResult) checker->NoteGiven(address, site);
}

}  // namespace outrigger
