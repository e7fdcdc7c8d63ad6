#include "library/names.h"

#include <algorithm>

#include "values/concat.h"

namespace outrigger {

namespace {

const v1::Member& MemberAt(const v1::Contract& contract, uint32_t index) {
  const bool exists = index < static_cast<uint32_t>(contract.members_size());
  return exists ? contract.members(static_cast<int>(index)) : v1::Member::default_instance();
}

// Returns the parameter that gives this one's length and that a caller may leave out, or `kNoIndex`.
uint32_t OptionalLengthOf(const v1::Contract& contract, Site site) {
  const auto& parameters = MemberAt(contract, site.member).signature().parameters();
  if (site.parameter >= static_cast<uint32_t>(parameters.size())) return kNoIndex;
  const v1::Type& type = contract.types(static_cast<int>(parameters[static_cast<int>(site.parameter)].type()));
  const v1::Length& length = type.has_text() ? type.text().length() : type.sequence().length();
  if (!length.has_parameter() || length.parameter() >= static_cast<uint32_t>(parameters.size())) return kNoIndex;
  return parameters[static_cast<int>(length.parameter())].role() == v1::ROLE_LENGTH ? length.parameter() : kNoIndex;
}

// Whether a parameter is a `char**`.
bool PointsToText(const v1::Contract& contract, Site site) {
  const auto& parameters = MemberAt(contract, site.member).signature().parameters();
  if (site.parameter >= static_cast<uint32_t>(parameters.size())) return false;
  const v1::Type& type = contract.types(static_cast<int>(parameters[static_cast<int>(site.parameter)].type()));
  return type.has_pointer() && contract.types(static_cast<int>(type.pointer().target())).has_text();
}

}  // namespace

std::string NameOfMember(const v1::Contract& contract, uint32_t member) {
  const v1::Member& spec = MemberAt(contract, member);
  if (spec.name().empty()) return "a function pointer";
  if (spec.owner() == 0) return spec.name();
  return Concat(contract.types(static_cast<int>(spec.owner())).class_type().name(), ".", spec.name());
}

std::string NameOfParameter(const v1::Contract& contract, Site site) {
  const auto& parameters = MemberAt(contract, site.member).signature().parameters();
  const auto index = static_cast<int>(site.parameter);
  const bool is_named = index >= 0 && index < parameters.size() && !parameters[index].name().empty();
  return is_named ? parameters[index].name() : Concat("arg", site.parameter);
}

std::string DescribeOverrun(const v1::Contract& contract, const Provenance& provenance, size_t size) {
  const Site site = provenance.site;
  const std::string start = "the library went past the end of ";
  const std::string bytes = Concat(size, size == 1 ? " byte" : " bytes");
  const std::string parameter =
      Concat("parameter ", NameOfParameter(contract, site), " of ", NameOfMember(contract, site.member));
  switch (provenance.kind) {
    case Provenance::Kind::kAllocation: {
      const std::string passed = site.parameter == kNoIndex ? "" : Concat(", last passed as ", parameter);
      return Concat(start, bytes, " from $alloc", passed, ". Allocate more, or give a smaller length");
    }
    case Provenance::Kind::kStored:
      return Concat(start, "a copy of ", bytes, " that $set or $write stored. Store a larger one, or a smaller length");
    case Provenance::Kind::kAnswer:
      return Concat(start, "a copy of ", bytes, " that a callback returned. Return a larger one, or a smaller length");
    case Provenance::Kind::kArgument: break;
  }
  const std::string cause = Concat(start, parameter, ", which has ", bytes, ". ");
  const uint32_t length = OptionalLengthOf(contract, site);
  if (PointsToText(contract, site)) {
    return cause + "Pass larger buffers or, if it reuses a string that it gave, $alloc('char*') in place of a ref";
  }
  if (length == kNoIndex) return cause + "Pass a larger array, or a smaller length";
  return Concat(cause, "It may count ", NameOfParameter(contract, {site.member, length}),
                " in other units, so pass that length yourself, as its manual does");
}

}  // namespace outrigger
