#include "marshalling/decoder.h"

#include <algorithm>

#include "values/guid.h"

namespace outrigger {

void Decoder::BeginCall(const v1::Call& call, const CallPlan& plan, uint32_t member) {
  state_.kind = Provenance::Kind::kArgument;
  state_.member = member;
  state_.may_outlive_call = plan.receiver != nullptr || plan.result.is_pointer();
  for (const v1::Value& value : call.arguments()) {
    if (value.has_handle() || value.has_cell()) state_.may_outlive_call = true;
    const bool is_minus_one = value.int32() == -1 || value.int64() == -1;
    const bool is_all_ones = value.uint64() == UINT64_MAX || value.real() == UINT32_MAX;
    if (is_minus_one || is_all_ones) state_.has_open_length = true;
  }
}

void Decoder::BeginParameter(size_t index, const LengthContext& call, Lifetime callbacks, Lifetime memory) {
  state_.origin = index;
  state_.call = call;
  state_.callback_lifetime = callbacks;
  state_.lifetime = memory;
  state_.first_object = nullptr;
}

void Decoder::BeginStore(Region memory) {
  stored_ = memory;
  state_.kind = Provenance::Kind::kStored;
  state_.lifetime = {v1::SCOPE_REPLACED};
}

void Decoder::Decode(const NativeType& type, const v1::Value& value, Region place) {
  if (type.number) return DecodeNumber(type.number, value, place.address);
  if (type.is_guid()) return DecodeGuid(value, place.address);
  RecordOverwrite(type, place);
  switch (type.kind) {
    case v1::Type::kText:
    case v1::Type::kSequence: return sequences_.Decode(type, value, place);
    case v1::Type::kClassType: return records_.Decode(type, value, place, /*is_new=*/true);
    case v1::Type::kPointer: return pointers_.Decode(type, value, place);
    case v1::Type::kCell: return pointers_.DecodeCell(type, value, place);
    case v1::Type::kFunction: return handles_.DecodeFunction(type, value, place);
    case v1::Type::kOptional: return DecodeOptional(type, value, place);
    case v1::Type::kTuple: return DecodeTuple(type, value, place);
    case v1::Type::kMap: return DecodeMap(type, value, place);
    case v1::Type::kChoice: return DecodeChoice(type, value, place);
    default: throw Failure::Expected("no value", value);
  }
}

void Decoder::Overwrite(const NativeType& type, const v1::Value& value, Region place) {
  if (type.is_class()) return records_.Decode(type, value, place, /*is_new=*/false);
  Decode(type, value, place);
}

void Decoder::RecordOverwrite(const NativeType& type, Region place) {
  if (type.is_class() || type.is_inline() || !stored_.Contains(place.address)) return;
  state_.origin = Distance(stored_.address, place.address);
  state_.context.loans.push_back({.origin = state_.origin});
}

void* Decoder::DecodeToTemporary(const NativeType& type, const v1::Value& value, bool storable) {
  const Placement placement = storable ? state_.NextPlacement() : Placement::kHeap;
  auto buffer = std::make_shared<Buffer>(SizeFor(type, value), type.alignment, 0, placement);
  Decode(type, value, buffer->region());
  return state_.Lend(std::move(buffer), storable);
}

void Decoder::DecodeOptional(const NativeType& type, const v1::Value& value, Region place) {
  // In C this is a pointer to a number or a struct. Anything else is for the shim to convert.
  const bool is_c_value = type.target->number || type.target->is_class() || type.target->is_guid();
  void* content = value.has_null() ? nullptr : DecodeToTemporary(*type.target, value, is_c_value);
  Store(place.address, content);
}

void Decoder::DecodeTuple(const NativeType& type, const v1::Value& value, Region place) {
  const DepthGuard guard(state_.marshal.limits, state_.depth);
  if (!value.has_list() || static_cast<size_t>(value.list().items_size()) != type.parts.size()) {
    throw Failure::Expected(Concat("an array of ", type.parts.size(), " items"), value);
  }
  for (size_t index = 0; const v1::Value& item : value.list().items()) {
    Decode(*type.parts[index], item, place.Slice(type.offsets[index], type.parts[index]->size));
    ++index;
  }
}

void Decoder::DecodeMap(const NativeType& type, const v1::Value& value, Region place) {
  const DepthGuard guard(state_.marshal.limits, state_.depth);
  const v1::Map& map = value.map();
  if (!value.has_map() || map.keys_size() != map.values_size()) throw Failure::Expected("a Map", value);
  const auto count = static_cast<size_t>(map.keys_size());
  CheckValueSize(state_.marshal.limits, Multiply(count, type.entry_size));
  auto buffer = std::make_shared<Buffer>(count * type.entry_size, type.entry_alignment);
  for (int index = 0; index < map.keys_size(); ++index) {
    const Region entry = buffer->region().After(index * type.entry_size);
    Decode(*type.parts[0], map.keys(index), entry.Slice(type.offsets[0], type.parts[0]->size));
    Decode(*type.parts[1], map.values(index), entry.Slice(type.offsets[1], type.parts[1]->size));
  }
  Store(place.address, Counted{state_.Lend(std::move(buffer), /*storable=*/false), count});
}

void Decoder::DecodeChoice(const NativeType& type, const v1::Value& value, Region place) {
  const auto chosen = std::find_if(type.parts.begin(), type.parts.end(), [&](const NativeType* alternative) {
    return value.has_typed() && alternative->index == value.typed().type().type();
  });
  if (chosen == type.parts.end()) throw Failure::Expected("one of its alternatives", value);
  void* content = (*chosen)->is_void ? nullptr : DecodeToTemporary(**chosen, value.typed().value(), false);
  Store(place.address, Chosen{static_cast<size_t>(chosen - type.parts.begin()), content});
}

}  // namespace outrigger
