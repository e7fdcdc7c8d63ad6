#include "library/taken-types.h"

#include <unordered_set>

namespace outrigger {

namespace {

// Adds what the library takes over when it is given a value of this type.
void CollectTaken(const NativeType& type, std::vector<const NativeType*>& taken) {
  if (type.is_pointer()) {
    if (type.spec->pointer().ownership() == v1::OWNERSHIP_OWNED) taken.push_back(type.target);
  } else if (type.kind == v1::Type::kChoice) {
    for (const NativeType* alternative : type.parts) CollectTaken(*alternative, taken);
  } else if (type.target != nullptr) {
    CollectTaken(*type.target, taken);
  }
}

}  // namespace

std::vector<const NativeType*> FindTakenTypes(const v1::Contract& contract, const TypeTable& types) {
  std::vector<const NativeType*> taken;
  std::unordered_set<uint32_t> deallocators;
  for (const v1::Type& type : contract.types()) {
    if (type.pointer().has_free()) deallocators.insert(type.pointer().free());
    if (type.has_function()) CollectTaken(types.at(type.function().result()), taken);
  }
  for (uint32_t index = 0; const v1::Member& member : contract.members()) {
    const bool is_deallocator = deallocators.contains(index++);
    for (const v1::Parameter& parameter : member.signature().parameters()) {
      const NativeType& type = types.at(parameter.type());
      const bool frees_anything = is_deallocator && type.is_pointer() && type.target->is_void;
      if (parameter.role() == v1::ROLE_UNSPECIFIED && !frees_anything) CollectTaken(type, taken);
    }
  }
  return taken;
}

}  // namespace outrigger
