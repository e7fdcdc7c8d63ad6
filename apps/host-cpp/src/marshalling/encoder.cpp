#include "marshalling/encoder.h"

#include <vector>

#include "values/guid.h"

namespace outrigger {

ObjectRef Encoder::Encode(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value) {
  try {
    return Dispatch(type, place, lengths, value);
  } catch (const Failure& failure) {
    // A value that is nested too deeply may be a cycle, so all the rest of it is skipped.
    if (state_.depth > 0 && failure.wire().option() == "maxDepth") throw;
    if (!state_.failure) state_.failure = std::make_unique<Failure>(failure);
    return nullptr;
  }
}

bool Encoder::EncodeEcho(const NativeType& type, Region place, v1::Value& value) {
  if (!type.is_pointer() && type.storage() != v1::STORAGE_POINTER) return false;
  const void* address = Load<void*>(place.address);
  const std::shared_ptr<Buffer> copy = state_.TemporaryAt(address);
  const auto source = state_.echoes->find(copy.get());
  if (source == state_.echoes->end()) return false;
  const size_t offset = Distance(copy->data(), address);
  // Text that has moved on is read as a string, like any other.
  if (offset != 0 && (!source->second.is_writable_bulk || !type.is_pointer())) return false;
  value.mutable_echo()->set_slot(source->second.slot);
  value.mutable_echo()->set_offset(offset);
  return true;
}

ObjectRef Encoder::Dispatch(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value) {
  if (state_.echoes != nullptr && EncodeEcho(type, place, value)) return nullptr;
  switch (type.kind) {
    case v1::Type::kPointer: return pointers_.Encode(type, place, lengths, value);
    case v1::Type::kFunction: return pointers_.EncodeFunction(type, place, value);
    case v1::Type::kCell: return EncodeCell(type, place, lengths, value);
    case v1::Type::kOptional: return EncodeOptional(type, place, lengths, value);
    case v1::Type::kChoice: return EncodeChoice(type, place, lengths, value);
    case v1::Type::kText:
    case v1::Type::kSequence: sequences_.Encode(type, place, lengths, value); break;
    case v1::Type::kClassType: EncodeRecord(type, place, lengths, value); break;
    case v1::Type::kTuple: EncodeTuple(type, place, lengths, value); break;
    case v1::Type::kMap: EncodeMap(type, place, lengths, value); break;
    default:
      if (type.number) EncodeNumber(type.number, place.address, value);
      if (type.is_guid()) EncodeGuid(place.address, value);
  }
  return nullptr;
}

ObjectRef Encoder::EncodeOptional(const NativeType& type, Region place, const LengthContext& lengths,
                                  v1::Value& value) {
  void* content = Load<void*>(place.address);
  if (content == nullptr) {
    value.set_null(true);
    return nullptr;
  }
  state_.NoteGiven(content);
  if (type.spec->optional().has_free()) frees_.Add(type.spec->optional().free(), content);
  return Dispatch(*type.target, state_.RegionAt(content), lengths, value);
}

ObjectRef Encoder::EncodeChoice(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value) {
  const auto [index, content] = Load<Chosen>(place.address);
  if (index >= type.parts.size() || content == nullptr) {
    value.set_null(true);
    return nullptr;
  }
  return Dispatch(*type.parts[index], {content}, lengths, value);
}

void Encoder::EncodeRecord(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value) {
  const DepthGuard guard(state_.marshal.limits, state_.depth);
  v1::Record& record = *value.mutable_record();
  record.set_type(type.index);
  for (size_t index = 0; index < type.parts.size(); ++index) EncodeField(type, index, place, lengths, record);
}

void Encoder::EncodeField(const NativeType& type, size_t index, Region place, const LengthContext& lengths,
                          v1::Record& record) {
  const v1::Field& field = type.field(index);
  const NativeType& part = *type.parts[index];
  v1::Entry& entry = *record.add_entries();
  entry.set_name(field.name());
  if (field.bit_width() != 0) {
    const uint64_t bits = LoadBits(place.address, field.bit_offset(), field.bit_width());
    return EncodeInteger(part.number, field.bit_width(), bits, *entry.mutable_value());
  }
  Encode(part, place.After(type.offsets[index]), lengths.Inside(type, place.address), *entry.mutable_value());
}

void Encoder::EncodeTuple(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value) {
  const DepthGuard guard(state_.marshal.limits, state_.depth);
  v1::List& list = *value.mutable_list();
  for (size_t index = 0; index < type.parts.size(); ++index) {
    Encode(*type.parts[index], place.After(type.offsets[index]), lengths, *list.add_items());
  }
}

void Encoder::EncodeMap(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value) {
  const DepthGuard guard(state_.marshal.limits, state_.depth);
  const auto [data, count] = Load<Counted>(place.address);
  CheckValueSize(state_.marshal.limits, Multiply(count, type.entry_size));
  v1::Map& map = *value.mutable_map();
  for (size_t index = 0; index < count; ++index) {
    const Region entry{Offset(data, index * type.entry_size), type.entry_size};
    Encode(*type.parts[0], entry.After(type.offsets[0]), lengths, *map.add_keys());
    Encode(*type.parts[1], entry.After(type.offsets[1]), lengths, *map.add_values());
  }
}

ObjectRef Encoder::EncodeCell(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value) {
  void* content = Load<void*>(place.address);
  if (content == nullptr) {
    value.set_null(true);
    return nullptr;
  }
  const DepthGuard guard(state_.marshal.limits, state_.depth);
  const NativeType& target = *type.target;
  v1::Cell& cell = *value.mutable_cell();
  cell.set_slot(state_.slots.size() + 1);
  Region memory{content};
  if (target.is_flexible()) {
    const auto capacity = EvaluateLength(state_.marshal.library, target.length(), lengths);
    if (capacity) memory.size = Multiply(std::max<int64_t>(*capacity, 0), target.element_size());
  }
  state_.slots.push_back({cell.slot(), &target, memory});
  if (state_.purpose == EncodePurpose::kCallback && !target.is_inline()) {
    // The callback also gets a handle to the cell itself. That object is not indexed, because the
    // library's stack holds other things at this address at other times.
    state_.lent.push_back(state_.marshal.objects.Make(content, target));
    state_.context.SetHandle(state_.lent.back(), *cell.mutable_pointer());
  }
  return Encode(target, memory, lengths, *cell.mutable_value());
}

void Encoder::EncodeArguments(const CallPlan& plan, std::span<void*> arguments,
                              google::protobuf::RepeatedPtrField<v1::Value>& values) {
  const LengthContext lengths{&plan, arguments};
  // The object in each parameter. It stays empty, and costs nothing, while there is none.
  std::vector<ObjectRef> objects;
  for (size_t index = 0; index < plan.parameters.size(); ++index) {
    v1::Value& value = *values.Add();
    // A parameter that has a role, such as a length, is hidden from the client.
    if (plan.role(index) != v1::ROLE_UNSPECIFIED) continue;
    const NativeType& type = *plan.parameters[index];
    if (ObjectRef object = Encode(type, {lengths.argument(index), type.size}, lengths, value)) {
      objects.resize(plan.parameters.size());
      objects[index] = std::move(object);
    }
  }
  Finish([&](const v1::Party& party) {
    const bool has_object = party.has_parameter() && party.parameter() < objects.size();
    return has_object ? objects[party.parameter()] : nullptr;
  });
}

void Encoder::Finish(const PartyLookup& parties) {
  if (state_.failure) throw Failure(*state_.failure);
  if (parties) pointers_.LinkToParties(parties);
  state_.context.OwnBlobs();
}

}  // namespace outrigger
