// The part of `Reader` for text and sequences.
#include "marshalling/reader.h"

namespace outrigger {

void Reader::ReadSequence(const NativeType& type, Region place, const Surroundings& around, v1::Value& value) {
  void* data = type.is_inline() ? place.address : Load<void*>(place.address);
  const bool counted = type.storage() == v1::STORAGE_COUNTED;
  if (data == nullptr && !counted) return value.set_null(true);
  if (type.spec->text().has_free()) FreeLater(type.spec->text().free(), data);
  if (type.spec->sequence().has_free()) FreeLater(type.spec->sequence().free(), data);
  const bool is_flat = type.is_text() || type.target->is_void || type.target->number;
  if (is_flat && (purpose_ == Purpose::kDiscard || failure_)) return;

  const size_t size = type.element_size();
  const Span span = counted ? Span{data, Load<Counted>(place.address).count}
                            : SpanOf(type, type.is_inline() ? place : RegionAt(data), around);
  if (type.is_text()) {
    CheckValueSize(session_.limits, Multiply(span.count, size));
    const size_t blobs = outbound_.blobs.size();
    outbound_.SetText(BytesAt(span.data, span.count * size), size, value);
    if (outbound_.blobs.size() > blobs && !outbound_.blobs.back().owner)
      outbound_.blobs.back().owner = TemporaryAt(span.data);
    return;
  }
  ReadElements(*type.target, span.data, span.count, value, around);
  if (purpose_ != Purpose::kCallback || !type.spec->sequence().writable() || type.is_inline()) return;
  const auto number = static_cast<uint32_t>(slots_.size() + 1);
  slots_.push_back({number, type.target, {span.data, span.count * size}, span.count});
  value.has_bulk() ? value.mutable_bulk()->set_slot(number) : value.mutable_list()->set_slot(number);
}

Reader::Span Reader::SpanOf(const NativeType& type, Region memory, const Surroundings& around) {
  const size_t size = type.element_size();
  if (size == 0) throw Failure::Invalid(Concat("the size of ", type.target->name(), " is not known"));
  const v1::Length& length = type.length();
  memory = memory.After(Multiply(std::max<int64_t>(OffsetOf(length, around), 0), size));
  const size_t room = memory.Count(size);
  const auto stated = EvaluateLength(session_.library, length, around);
  if (!stated || *stated < 0) {
    if (type.is_text() || length.terminated()) return {memory.address, CountUntilZero(memory.address, size, room)};
    return {memory.address, !stated && type.is_inline() && room != kUnknownSize ? room : 0};
  }
  // A library may report how much it needed, which is more than the buffer that the host gave it.
  const bool provided = type.is_inline() && !length.has_field();
  if (!provided) RequireRoom(memory, *stated, size);
  size_t count = std::min<size_t>(*stated, room);
  if (!type.is_inline()) return {memory.address, count};
  const v1::Length& used = type.spec->sequence().used();
  if (type.is_text() || used.terminated()) return {memory.address, CountUntilZero(memory.address, size, count)};
  if (const auto filled = EvaluateLength(session_.library, used, around)) {
    count =
        std::min<size_t>(std::max<int64_t>(*filled, 0), room == kUnknownSize || length.has_constant() ? count : room);
  }
  return {memory.address, count};
}

void Reader::ReadElements(const NativeType& element, void* data, size_t count, v1::Value& value,
                          const Surroundings& around) {
  CheckValueSize(session_.limits, Multiply(count, element.size));
  if (element.format() != v1::FORMAT_UNSPECIFIED) {
    return outbound_.SetBulk(element.format(), {BytesAt(data, count * element.size), TemporaryAt(data)}, value);
  }
  const DepthGuard guard(session_.limits, depth_);
  v1::List& list = *value.mutable_list();
  for (size_t index = 0; index < count; ++index)
    Read(element, {Offset(data, index * element.size), element.size}, around, *list.add_items());
}

}  // namespace outrigger
