#include "marshalling/sequence-encoder.h"

#include <algorithm>

namespace outrigger {

void SequenceEncoder::Encode(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value) {
  void* data = type.is_inline() ? place.address : Load<void*>(place.address);
  const bool counted = type.storage() == v1::STORAGE_COUNTED;
  if (data == nullptr && !counted) return value.set_null(true);
  if (type.storage() == v1::STORAGE_POINTER) state_.NoteGiven(data);
  if (type.spec->text().has_free()) frees_.Add(type.spec->text().free(), data);
  if (type.spec->sequence().has_free()) frees_.Add(type.spec->sequence().free(), data);
  // A value that will not be sent is walked only to find memory to free, and numbers point to none.
  const bool is_numbers = type.is_text() || type.target->is_void || type.target->number;
  if (is_numbers && (state_.purpose == EncodePurpose::kDiscard || state_.failure)) return;

  Counted elements{};
  if (type.is_bstr()) {
    elements = {data, BstrLength(data)};
  } else if (counted) {
    elements = Load<Counted>(place.address);
  } else {
    elements = Measure(type, type.is_inline() ? place : state_.RegionAt(data), lengths);
  }
  const size_t size = type.element_size();
  if (type.is_text()) return EncodeText(elements, size, value);
  EncodeElements(*type.target, elements.data, elements.count, value, lengths);
  if (state_.purpose == EncodePurpose::kCallback && type.spec->sequence().writable() && !type.is_inline()) {
    AddSlot(*type.target, {elements.data, elements.count * size}, elements.count, value);
  }
}

void SequenceEncoder::EncodeText(Counted text, size_t unit_size, v1::Value& value) {
  CheckValueSize(state_.marshal.limits, Multiply(text.count, unit_size));
  std::vector<Blob>& blobs = state_.context.blobs;
  const size_t earlier_blobs = blobs.size();
  state_.context.SetText(BytesAt(text.data, text.count * unit_size), unit_size, value);
  // Large text that lies in one of the call's own copies need not be copied again.
  if (blobs.size() > earlier_blobs && !blobs.back().owner) blobs.back().owner = state_.TemporaryAt(text.data);
}

void SequenceEncoder::AddSlot(const NativeType& element, Region memory, size_t count, v1::Value& value) {
  const auto number = static_cast<uint32_t>(state_.slots.size() + 1);
  state_.slots.push_back({number, &element, memory, count});
  if (value.has_bulk()) {
    value.mutable_bulk()->set_slot(number);
  } else {
    value.mutable_list()->set_slot(number);
  }
}

Counted SequenceEncoder::Measure(const NativeType& type, Region memory, const LengthContext& lengths) {
  Library& library = state_.marshal.library;
  const size_t size = type.element_size();
  if (size == 0) throw Failure::Invalid(Concat("the size of ", type.target->name(), " is not known"));
  const v1::Length& length = type.length();
  memory = memory.After(Multiply(std::max<int64_t>(OffsetOf(length, lengths), 0), size));
  void* data = memory.address;
  const size_t capacity = memory.Count(size);

  const auto stated = state_.CountAt(data, length, lengths);
  if (!stated || *stated < 0) {
    if (type.is_text() || length.terminated()) return {data, CountUntilZero(data, size, capacity)};
    const bool fills_memory = !stated && type.is_inline() && capacity != kUnknownSize;
    return {data, fills_memory ? capacity : 0};
  }

  // A library may report the size that it needed, which can exceed the buffer that the host
  // provided. That is no error, and the count is cut down to the buffer.
  const bool host_provided = type.is_inline() && !length.has_field();
  if (!host_provided) RequireRoom(memory, *stated, size);
  const size_t count = std::min(ClampSize(*stated), capacity);
  if (!type.is_inline() || type.spec->text().holds_zeros()) return {data, count};

  // The length of an inline array is its capacity, and only a part of that may be in use.
  const v1::Length& used = type.spec->sequence().used();
  if (type.is_text() || used.terminated()) return {data, CountUntilZero(data, size, count)};
  const auto used_count = EvaluateLength(library, used, lengths);
  if (!used_count) return {data, count};
  const size_t limit = capacity == kUnknownSize || length.has_constant() ? count : capacity;
  return {data, std::min(ClampSize(std::max<int64_t>(*used_count, 0)), limit)};
}

void SequenceEncoder::EncodeElements(const NativeType& element, void* data, size_t count, v1::Value& value,
                                     const LengthContext& lengths) {
  CheckValueSize(state_.marshal.limits, Multiply(count, element.size));
  if (element.format() != v1::FORMAT_UNSPECIFIED) {
    Blob content{BytesAt(data, count * element.size), state_.TemporaryAt(data)};
    return state_.context.SetBulk(element.format(), std::move(content), value);
  }
  const DepthGuard guard(state_.marshal.limits, state_.depth);
  v1::List& list = *value.mutable_list();
  for (size_t index = 0; index < count; ++index) {
    const Region place{Offset(data, index * element.size), element.size};
    state_.values.Encode(element, place, lengths, *list.add_items());
  }
}

}  // namespace outrigger
