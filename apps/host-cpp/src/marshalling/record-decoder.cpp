#include "marshalling/record-decoder.h"

#include <algorithm>

namespace outrigger {

namespace {

size_t IndexOfField(const NativeType& type, const std::string& name) {
  for (size_t index = 0; index < type.parts.size(); ++index) {
    if (type.field(index).name() == name) return index;
  }
  throw Failure::Invalid(Concat(type.name(), " has no field ", name));
}

// Returns the value that a record gives for a field, or null if it omits the field.
const v1::Value* ValueOfField(const v1::Value& record, const v1::Field& field) {
  for (const v1::Entry& entry : record.record().entries()) {
    if (entry.name() == field.name()) return &entry.value();
  }
  return nullptr;
}

}  // namespace

size_t RecordDecoder::SizeFor(const NativeType& type, const v1::Value& value) const {
  if (!type.is_class() || type.parts.empty() || !type.parts.back()->is_flexible()) return type.size;
  const NativeType& array = *type.parts.back();
  size_t array_bytes = 0;
  if (const v1::Value* elements = ValueOfField(value, type.field(type.parts.size() - 1))) {
    array_bytes = sequences_.MaxBytesFor(array, *elements);
  }
  // A count that is larger than the number of elements leaves room for the library to fill.
  if (array.length().has_field() && array.length().field() < type.parts.size()) {
    if (const v1::Value* given = ValueOfField(value, type.field(array.length().field()))) {
      const uint64_t count = DecodeInteger({NumberKind::kUnsigned, 8}, 64, *given);
      array_bytes = std::max(array_bytes, Multiply(count, array.element_size()));
    }
  }
  const size_t bytes = std::max(type.size, Add(type.offsets.back(), array_bytes));
  CheckValueSize(state_.marshal.limits, bytes);
  return bytes;
}

void RecordDecoder::Decode(const NativeType& type, const v1::Value& value, Region place, bool is_new) {
  if (value.has_handle() && type.complete) {
    const Region source = handles_.LendHandle(value, type, /*is_exposed=*/false);
    RequireRoom(source, 1, type.size);
    return Copy(place.address, source.address, type.size);
  }
  if (!value.has_record()) throw Failure::Expected(Concat("an object with the fields of ", type.name()), value);
  const DepthGuard guard(state_.marshal.limits, state_.depth);
  // A struct's initializer also initializes the structs inside it.
  const bool initialized = is_new && state_.marshal.library.Initialize(type, place.address);
  const size_t first_extent = state_.extents.pending().size();
  std::vector<bool> given(type.parts.size());
  for (const v1::Entry& entry : value.record().entries()) {
    const size_t index = IndexOfField(type, entry.name());
    given[index] = true;
    try {
      DecodeField(type, index, entry.value(), place, is_new && !initialized);
    } catch (Failure& failure) {
      failure.wire().set_message(Concat("field ", entry.name(), ": ", failure.what()));
      throw;
    }
  }
  FillAndCheckLengths(type, place, given, first_extent);
  CheckLengthsOfOmittedArrays(type, place, given);
}

void RecordDecoder::DecodeField(const NativeType& type, size_t index, const v1::Value& value, Region place,
                                bool is_new) {
  const v1::Field& field = type.field(index);
  const NativeType& part = *type.parts[index];
  if (field.bit_width() != 0) {
    const uint64_t bits = DecodeInteger(part.number, field.bit_width(), value);
    return StoreBits(place.address, field.bit_offset(), field.bit_width(), bits);
  }
  const Region rest = place.After(type.offsets[index]);
  if (part.is_class()) return Decode(part, value, rest.Slice(0, part.size), is_new);
  state_.values.Decode(part, value, part.is_flexible() ? rest : rest.Slice(0, part.size));
}

void RecordDecoder::FillAndCheckLengths(const NativeType& type, Region place, const std::vector<bool>& given,
                                        size_t first_extent) {
  const std::vector<Extent> extents = state_.extents.TakeFieldExtents(first_extent);
  for (const Extent& extent : extents) {
    const uint32_t field = extent.type->length().field();
    const bool is_omitted_length = field < given.size() && !given[field] && type.field(field).is_length();
    if (!is_omitted_length || extent.count == kUnknownSize) continue;
    v1::Value count;
    count.set_uint64(extent.count);
    DecodeField(type, field, count, place, /*is_new=*/false);
  }
  const LengthContext lengths = state_.call.Inside(type, place.address);
  for (const Extent& extent : extents) state_.extents.Check(extent, lengths);
}

void RecordDecoder::CheckLengthsOfOmittedArrays(const NativeType& type, Region place, const std::vector<bool>& given) {
  const LengthContext lengths = state_.call.Inside(type, place.address);
  for (size_t index = 0; index < given.size(); ++index) {
    const NativeType& array = *type.parts[index];
    const v1::Length& length = array.length();
    const bool length_is_given = length.has_field() && length.field() < given.size() && given[length.field()];
    if (given[index] || !length_is_given) continue;

    Region memory = place.After(type.offsets[index]);
    if (!array.is_inline()) {
      // The host knows the size only of memory that it has allocated.
      const void* address = Load<void*>(memory.address);
      const ObjectRef allocation = state_.marshal.objects.AllocationAt(address);
      memory = allocation ? allocation->region().After(Distance(allocation->address, address)) : Region{};
    }
    if (array.element_size() == 0) continue;
    const size_t capacity = memory.Count(array.element_size());
    state_.extents.Check({&array, 0, capacity, /*terminated=*/false, state_.origin}, lengths);
  }
}

}  // namespace outrigger
