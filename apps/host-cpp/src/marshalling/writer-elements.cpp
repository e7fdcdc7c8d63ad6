// The part of `Writer` for text and sequences.
#include "marshalling/writer.h"
#include "values/unicode.h"

namespace outrigger {

namespace {

// 0 if the value is not text.
size_t UnitSizeOf(const v1::Value& value) {
  if (value.has_text() || value.bulk().format() == v1::FORMAT_UTF8) return 1;
  return value.bulk().format() == v1::FORMAT_UTF16 ? 2 : 0;
}

// Any numbers may be taken as bytes.
bool HoldsElements(v1::Format format, const NativeType& element) {
  const NumberKind given = NumberKind::Of(format);
  return given && (element.is_void || given == element.number || (element.number.is_integer() && element.size == 1));
}

}  // namespace

void Writer::WriteElements(const NativeType& type, const v1::Value& value, Region place) {
  const TermGuard guard(*this,
                        Term::Of(type.is_text() ? type.spec->text().lifetime() : type.spec->sequence().lifetime()));
  const size_t size = type.element_size();
  if (type.storage() == v1::STORAGE_POINTER && value.has_null()) {
    AddExtent(type, 0, kUnknownSize, true);
    return Store<void*>(place.address, nullptr);
  }
  if (type.storage() == v1::STORAGE_POINTER && value.has_handle()) {
    const Region memory =
        LendHandle(value, type.is_text() ? session_.library.types().IntegerOfSize(size) : *type.target);
    const bool ends_at_zero = type.is_text() || type.length().terminated();
    const size_t room = memory.Count(size);
    const bool unmeasured = type.length().source_case() == v1::Length::SOURCE_NOT_SET || type.length().terminated();
    const size_t count =
        ends_at_zero && (room != kUnknownSize || !unmeasured) ? CountUntilZero(memory.address, size, room) : room;
    if (ends_at_zero && unmeasured && count == room && room != kUnknownSize)
      throw Failure::Expected("memory that holds a terminating zero", "memory with none");
    AddExtent(type, count, room, ends_at_zero && count < room);
    return Store(place.address, memory.address);
  }

  Elements elements = type.is_text() ? CopyText(type, value) : CopyElements(*type.target, value);
  if (type.is_inline()) {
    const size_t bytes = elements.count * size;
    const Region room{place.address, type.is_flexible() ? place.size : type.size};
    if (bytes > room.size)
      throw Failure::Expected(Concat("at most ", room.Count(size), type.is_text() ? " code units" : " elements"),
                              Concat(elements.count));
    Copy(place.address, elements.buffer->data(), bytes);
    const size_t rest = type.is_flexible() ? std::min(room.size - bytes, type.is_text() ? size : 0) : room.size - bytes;
    std::memset(Offset(place.address, bytes), 0, rest);
    if (type.is_flexible()) AddExtent(type, elements.count, room.Count(size), false);
    return;
  }
  if (type.spec->sequence().writable()) AddSlot(*type.target, value, elements);
  void* data = Lend(std::move(elements.buffer));
  if (type.storage() == v1::STORAGE_COUNTED) return Store(place.address, Counted{data, elements.count});
  const bool textual = type.is_text() || type.spec->sequence().accepts_text();
  AddExtent(type, elements.count, elements.count + (type.is_text() ? 1 : 0), textual);
  Store(place.address, data);
}

Writer::Elements Writer::CopyText(const NativeType& type, const v1::Value& value) {
  const size_t size = type.element_size();
  const size_t given_size = UnitSizeOf(value);
  if (given_size == 0 && (value.bulk().format() != v1::FORMAT_UINT8 || size != 1))
    throw Failure::Expected("a string", value);
  std::shared_ptr<Buffer> text = value.has_text() ? Buffer::CopyOf(value.text()) : TakeBulk(value.bulk());
  if (given_size == 0) return {text, text->size()};
  if (text->size() % given_size != 0) throw Failure::Invalid("the text ends in half a code unit");
  if (given_size != size) {
    const auto converted = Transcode(text->bytes(), given_size, size);
    if (!converted) throw Failure::Expected("a string with no lone surrogate", value);
    text = Buffer::CopyOf(*converted);
  }
  CheckValueSize(session_.limits, text->size());
  const size_t count = text->size() / size;
  const bool ends_at_zero =
      type.is_inline() || (type.storage() == v1::STORAGE_POINTER &&
                           (type.length().source_case() == v1::Length::SOURCE_NOT_SET || type.length().terminated()));
  if (ends_at_zero && CountUntilZero(text->data(), size, count) < count) {
    throw Failure::Expected("a string with no NUL character, which would cut it short", "one that has one");
  }
  return {text, count};
}

Writer::Elements Writer::CopyElements(const NativeType& element, const v1::Value& value) {
  if (!element.complete || element.size == 0) throw Failure::Expected(Concat("a handle to ", element.name()), value);
  if (value.has_bulk() && HoldsElements(value.bulk().format(), element)) {
    auto buffer = TakeBulk(value.bulk());
    if (buffer->size() % element.size != 0) throw Failure::Invalid("the block ends in part of an element");
    return {buffer, buffer->size() / element.size};
  }
  if (!value.has_list() || element.is_void) {
    throw Failure::Expected(
        element.format() == v1::FORMAT_UNSPECIFIED ? "an array" : Concat("a ", ArrayNameOf(element.format())), value);
  }
  const DepthGuard guard(session_.limits, depth_);
  const auto count = static_cast<size_t>(value.list().items_size());
  CheckValueSize(session_.limits, Multiply(count, element.size));
  auto buffer = std::make_shared<Buffer>(count * element.size, element.alignment, element.size);
  for (size_t offset = 0; const v1::Value& item : value.list().items()) {
    Write(element, item, buffer->region().Slice(offset, element.size));
    offset += element.size;
  }
  return {buffer, count};
}

std::shared_ptr<Buffer> Writer::TakeBulk(const v1::Bulk& bulk) {
  if (!bulk.has_blob()) {
    CheckValueSize(session_.limits, bulk.data().size());
    return Buffer::CopyOf(bulk.data());
  }
  if (bulk.blob() < attachments_.blobs.size() && attachments_.blobs[bulk.blob()]) return std::move(attachments_.blobs[bulk.blob()]);
  throw Failure::Invalid(Concat("the message has no blob ", bulk.blob(), ", or uses it twice"));
}

// Exact for a sequence. Text may take less, once it is converted.
size_t Writer::BytesBound(const NativeType& type, const v1::Value& value) {
  if (value.has_list()) return Multiply(value.list().items_size(), type.element_size());
  const v1::Bulk& bulk = value.bulk();
  size_t bytes = value.text().size() + bulk.data().size();
  if (bulk.has_blob() && bulk.blob() < attachments_.blobs.size() && attachments_.blobs[bulk.blob()])
    bytes = attachments_.blobs[bulk.blob()]->size();
  return type.is_text() ? Multiply(bytes + 1, std::max(type.element_size(), UnitSizeOf(value))) : bytes;
}

void Writer::AddSlot(const NativeType& element, const v1::Value& value, const Elements& elements) {
  const uint32_t number = value.has_list() ? value.list().slot() : value.bulk().slot();
  if (number != 0) inbound_.slots.push_back({number, &element, elements.buffer->region(), elements.count});
}

void Writer::AddExtent(const NativeType& type, size_t count, size_t room, bool terminated) {
  const v1::Length& length = type.length();
  if (length.source_case() == v1::Length::SOURCE_NOT_SET || length.terminated() || length.result()) return;
  const Extent extent{&type, count, room, terminated, origin_};
  if (length.has_constant() && !length.has_factor_parameter() && !length.has_offset_parameter())
    return CheckExtent(extent, {});
  extents_.push_back(extent);
}

void Writer::CheckExtent(const Extent& extent, const Surroundings& around) {
  if (extent.room == kUnknownSize) return;
  const auto count = EvaluateLength(session_.library, extent.type->length(), around);
  const int64_t offset = OffsetOf(extent.type->length(), around);
  if (!count || (*count < 0 && extent.terminated && offset == 0)) return;
  if (*count < 0 || offset < 0)
    throw Failure::Expected("a length and an offset that are not negative", Concat(std::min(*count, offset)));
  RequireRoom({nullptr, extent.room}, Add(*count, offset), 1);
}

}  // namespace outrigger
