#include "marshalling/reader.h"

namespace outrigger {

Reader::~Reader() {
  std::set<void*> freed;
  for (; !frees_.empty(); frees_.pop_back()) {
    const auto [address, member] = frees_.back();
    if (freed.insert(address).second) session_.library.CallWith(member, address);
  }
}

ObjectRef Reader::Read(const NativeType& type, Region place, const Surroundings& around, v1::Value& value) {
  try {
    return Dispatch(type, place, around, value);
  } catch (const Failure& failure) {
    // A value that is too deep may have no end, so no more of it is read.
    if (depth_ > 0 && failure.wire().option() == "maxDepth") throw;
    Note(failure);
    return nullptr;
  }
}

ObjectRef Reader::Dispatch(const NativeType& type, Region place, const Surroundings& around, v1::Value& value) {
  switch (type.kind) {
    case v1::Type::kPointer: return ReadPointer(type, place, around, value);
    case v1::Type::kFunction: return ReadFunction(type, place, value);
    case v1::Type::kCell: return ReadCell(type, place, around, value);
    case v1::Type::kOptional: {
      void* content = Load<void*>(place.address);
      if (type.spec->optional().has_free()) FreeLater(type.spec->optional().free(), content);
      if (content != nullptr) return Dispatch(*type.target, RegionAt(content), around, value);
      value.set_null(true);
      break;
    }
    case v1::Type::kChoice: {
      const auto [index, content] = Load<Chosen>(place.address);
      if (index < type.parts.size() && content != nullptr)
        return Dispatch(*type.parts[index], {content}, around, value);
      value.set_null(true);
      break;
    }
    case v1::Type::kText:
    case v1::Type::kSequence: ReadSequence(type, place, around, value); break;
    case v1::Type::kClassType: ReadRecord(type, place, around, value); break;
    case v1::Type::kTuple: ReadParts(type, place, around, value); break;
    case v1::Type::kMap: ReadMap(type, place, around, value); break;
    default:
      if (type.number) ReadNumber(type.number, place.address, value);
  }
  return nullptr;
}

void Reader::ReadRecord(const NativeType& type, Region place, const Surroundings& around, v1::Value& value) {
  const DepthGuard guard(session_.limits, depth_);
  v1::Record& record = *value.mutable_record();
  record.set_type(type.index);
  for (size_t index = 0; index < type.parts.size(); ++index) ReadField(type, index, place, around, record);
}

void Reader::ReadField(const NativeType& type, size_t index, Region place, const Surroundings& around,
                       v1::Record& record) {
  const v1::Field& field = type.field(index);
  const NativeType& part = *type.parts[index];
  v1::Entry& entry = *record.add_entries();
  entry.set_name(field.name());
  if (field.bit_width() != 0) {
    IntegerTo(part.number, field.bit_width(), LoadBits(place.address, field.bit_offset(), field.bit_width()),
              *entry.mutable_value());
  } else {
    Read(part, place.After(type.offsets[index]), around.Inside(type, place.address), *entry.mutable_value());
  }
}

void Reader::ReadParts(const NativeType& type, Region place, const Surroundings& around, v1::Value& value) {
  const DepthGuard guard(session_.limits, depth_);
  v1::List& list = *value.mutable_list();
  for (size_t index = 0; index < type.parts.size(); ++index)
    Read(*type.parts[index], place.After(type.offsets[index]), around, *list.add_items());
}

void Reader::ReadMap(const NativeType& type, Region place, const Surroundings& around, v1::Value& value) {
  const DepthGuard guard(session_.limits, depth_);
  const auto [data, count] = Load<Counted>(place.address);
  CheckValueSize(session_.limits, Multiply(count, type.entry_size));
  v1::Map& map = *value.mutable_map();
  for (size_t index = 0; index < count; ++index) {
    const Region entry{Offset(data, index * type.entry_size), type.entry_size};
    Read(*type.parts[0], entry.After(type.offsets[0]), around, *map.add_keys());
    Read(*type.parts[1], entry.After(type.offsets[1]), around, *map.add_values());
  }
}

ObjectRef Reader::ReadCell(const NativeType& type, Region place, const Surroundings& around, v1::Value& value) {
  void* content = Load<void*>(place.address);
  if (content == nullptr) {
    value.set_null(true);
    return nullptr;
  }
  const DepthGuard guard(session_.limits, depth_);
  const NativeType& target = *type.target;
  v1::Cell& cell = *value.mutable_cell();
  cell.set_slot(slots_.size() + 1);
  Region memory{content};
  if (target.is_flexible()) {
    const auto capacity = EvaluateLength(session_.library, target.length(), around);
    if (capacity) memory.size = Multiply(std::max<int64_t>(*capacity, 0), target.element_size());
  }
  slots_.push_back({cell.slot(), &target, memory});
  if (purpose_ == Purpose::kCallback && !target.is_inline()) {
    // It is not indexed, since the library's stack holds other things at this address at other times.
    outbound_.Send(lent_.emplace_back(session_.objects->Make(content, target)), *cell.mutable_pointer());
  }
  return Read(target, memory, around, *cell.mutable_value());
}

void Reader::ReadArguments(const CallPlan& plan, std::span<void*> arguments,
                           google::protobuf::RepeatedPtrField<v1::Value>& values) {
  const Surroundings around{&plan, arguments};
  std::vector<ObjectRef> objects;
  for (size_t index = 0; index < plan.parameters.size(); ++index) {
    v1::Value& value = *values.Add();
    if (plan.role(index) != v1::ROLE_UNSPECIFIED) continue;
    const NativeType& type = *plan.parameters[index];
    if (ObjectRef object = Read(type, {around.argument(index), type.size}, around, value)) {
      objects.resize(plan.parameters.size());
      objects[index] = std::move(object);
    }
  }
  Finish([&](const v1::Party& party) {
    return party.has_parameter() && party.parameter() < objects.size() ? objects[party.parameter()] : nullptr;
  });
}

void Reader::Finish(const Parties& parties) {
  if (failure_) throw Failure(*failure_);
  for (const auto& [object, pointer] : ties_) {
    const ObjectRef party = parties ? parties(pointer->party()) : nullptr;
    if (!party) continue;
    if (pointer->ownership() == v1::OWNERSHIP_BORROWED) {
      session_.objects->Borrow(*object, party);
    } else {
      session_.objects->Keep(object.get(), {party, party.get()});
    }
  }
  outbound_.OwnBlobs();
}

std::shared_ptr<Buffer> Reader::TemporaryAt(const void* address) const {
  return temporaries_ == nullptr ? nullptr : temporaries_->Find(address);
}

Region Reader::RegionAt(void* address) {
  if (const auto copy = TemporaryAt(address)) return copy->region().After(Distance(copy->data(), address));
  const ObjectRef allocation = purpose_ == Purpose::kItem ? nullptr : session_.objects->AllocationAt(address);
  return allocation ? allocation->region().After(Distance(allocation->address, address)) : Region{address};
}

void Reader::FreeLater(uint32_t member, void* address) {
  // Memory that the host provided is not the library's to free.
  if (address != nullptr && purpose_ != Purpose::kPeek && RegionAt(address).size == kUnknownSize)
    frees_.emplace_back(address, member);
}

void Reader::FreeContentsLater(uint32_t member, const NativeType& type, const void* address) {
  void* copy = emptied_.emplace_back(std::make_shared<Buffer>(type.size, type.alignment))->data();
  Copy(copy, address, type.size);
  frees_.emplace_back(copy, member);
}

void Reader::Note(const Failure& failure) {
  if (!failure_) failure_ = std::make_unique<Failure>(failure);
}

}  // namespace outrigger
