// The part of `Writer` for structs and unions.
#include "marshalling/writer.h"

namespace outrigger {

namespace {

size_t IndexOfField(const NativeType& type, const std::string& name) {
  for (size_t index = 0; index < type.parts.size(); ++index) {
    if (type.field(index).name() == name) return index;
  }
  throw Failure::Invalid(Concat(type.name(), " has no field ", name));
}

const v1::Value* EntryFor(const v1::Value& record, const v1::Field& field) {
  for (const v1::Entry& entry : record.record().entries()) {
    if (entry.name() == field.name()) return &entry.value();
  }
  return nullptr;
}

}  // namespace

size_t Writer::SizeFor(const NativeType& type, const v1::Value& value) {
  if (!type.is_class() || type.parts.empty() || !type.parts.back()->is_flexible()) return type.size;
  const NativeType& array = *type.parts.back();
  size_t bytes = 0;
  if (const v1::Value* elements = EntryFor(value, type.field(type.parts.size() - 1)))
    bytes = BytesBound(array, *elements);
  // A count that is larger than the elements given leaves room for the library to fill.
  if (array.length().has_field() && array.length().field() < type.parts.size()) {
    const v1::Value* count = EntryFor(value, type.field(array.length().field()));
    if (count != nullptr)
      bytes = std::max(bytes, Multiply(IntegerFrom({NumberKind::kUnsigned, 8}, 64, *count), array.element_size()));
  }
  bytes = std::max(type.size, Add(type.offsets.back(), bytes));
  CheckValueSize(session_.limits, bytes);
  return bytes;
}

void Writer::WriteRecord(const NativeType& type, const v1::Value& value, Region place, bool fresh) {
  if (value.has_handle() && type.complete) {
    const Region source = LendHandle(value, type);
    RequireRoom(source, 1, type.size);
    return Copy(place.address, source.address, type.size);
  }
  if (!value.has_record()) throw Failure::Expected(Concat("an object with the fields of ", type.name()), value);
  const DepthGuard guard(session_.limits, depth_);
  const bool initialized = fresh && session_.library.Initialize(type, place.address);
  const size_t first_extent = extents_.size();
  std::vector<bool> present(type.parts.size());
  for (const v1::Entry& entry : value.record().entries()) {
    const size_t index = IndexOfField(type, entry.name());
    present[index] = true;
    try {
      WriteField(type, index, entry.value(), place, fresh && !initialized);
    } catch (Failure& failure) {
      failure.wire().set_message(Concat("field ", entry.name(), ": ", failure.what()));
      throw;
    }
  }
  SettleLengths(type, place, present, first_extent);
}

void Writer::WriteField(const NativeType& type, size_t index, const v1::Value& value, Region place, bool fresh) {
  const v1::Field& field = type.field(index);
  const NativeType& part = *type.parts[index];
  if (field.bit_width() != 0) {
    return StoreBits(place.address, field.bit_offset(), field.bit_width(),
                     IntegerFrom(part.number, field.bit_width(), value));
  }
  const Region rest = place.After(type.offsets[index]);
  if (part.is_class()) return WriteRecord(part, value, rest.Slice(0, part.size), fresh);
  Write(part, value, part.is_flexible() ? rest : rest.Slice(0, part.size));
}

// Sets the length fields that the record omits, and checks those that it gives.
void Writer::SettleLengths(const NativeType& type, Region place, const std::vector<bool>& present,
                           size_t first_extent) {
  const auto own = std::stable_partition(extents_.begin() + static_cast<ptrdiff_t>(first_extent), extents_.end(),
                                         [](const Extent& extent) { return !extent.type->length().has_field(); });
  const std::vector<Extent> extents(own, extents_.end());
  extents_.erase(own, extents_.end());
  const Surroundings around = call_.Inside(type, place.address);
  for (const Extent& extent : extents) {
    const uint32_t counter = extent.type->length().field();
    if (counter >= present.size() || present[counter] || !type.field(counter).is_length() ||
        extent.count == kUnknownSize)
      continue;
    v1::Value count;
    count.set_uint64(extent.count);
    WriteField(type, counter, count, place, false);
  }
  for (const Extent& extent : extents) CheckExtent(extent, around);

  for (size_t index = 0; index < present.size(); ++index) {
    const NativeType& part = *type.parts[index];
    const v1::Length& length = part.length();
    if (present[index] || !length.has_field() || length.field() >= present.size() || !present[length.field()]) continue;
    Region memory = place.After(type.offsets[index]);
    if (!part.is_inline()) {
      const void* address = Load<void*>(memory.address);
      const ObjectRef allocation = session_.objects->AllocationAt(address);
      memory = allocation ? allocation->region().After(Distance(allocation->address, address)) : Region{};
    }
    if (part.element_size() != 0) CheckExtent({&part, 0, memory.Count(part.element_size()), false, origin_}, around);
  }
}

}  // namespace outrigger
