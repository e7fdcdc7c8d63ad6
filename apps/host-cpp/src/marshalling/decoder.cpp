#include "marshalling/decoder.h"

#include <algorithm>

#include "values/guid.h"

namespace outrigger {

void Decoder::BeginParameter(size_t index, const LengthContext& call, Lifetime callbacks, Lifetime memory) {
  state_.origin = index;
  state_.call = call;
  state_.callback_lifetime = callbacks;
  state_.lifetime = memory;
  state_.first_object = nullptr;
}

void Decoder::BeginStore(Region memory) {
  stored_ = memory;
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

void* Decoder::DecodeToTemporary(const NativeType& type, const v1::Value& value) {
  auto buffer = std::make_shared<Buffer>(SizeFor(type, value), type.alignment);
  Decode(type, value, buffer->region());
  return state_.Lend(std::move(buffer));
}

void Decoder::DecodeOptional(const NativeType& type, const v1::Value& value, Region place) {
  void* content = value.has_null() ? nullptr : DecodeToTemporary(*type.target, value);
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
  Store(place.address, Counted{state_.Lend(std::move(buffer)), count});
}

void Decoder::DecodeChoice(const NativeType& type, const v1::Value& value, Region place) {
  const auto chosen = std::find_if(type.parts.begin(), type.parts.end(), [&](const NativeType* alternative) {
    return value.has_typed() && alternative->index == value.typed().type().type();
  });
  if (chosen == type.parts.end()) throw Failure::Expected("one of its alternatives", value);
  void* content = (*chosen)->is_void ? nullptr : DecodeToTemporary(**chosen, value.typed().value());
  Store(place.address, Chosen{static_cast<size_t>(chosen - type.parts.begin()), content});
}

}  // namespace outrigger
