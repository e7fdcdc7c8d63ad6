#include "marshalling/sequence-decoder.h"

#include "library/builtin-types.h"
#include "values/narrow-text.h"
#include "values/unicode.h"

namespace outrigger {

namespace {

// Returns the size of a text value's code units, or 0 if the value is not text.
size_t UnitSizeOf(const v1::Value& value) {
  if (value.has_text() || value.bulk().format() == v1::FORMAT_UTF8) return 1;
  return value.bulk().format() == v1::FORMAT_UTF16 ? 2 : 0;
}

// Whether a typed array of this format can be used as these elements. Any one can serve as bytes.
bool HoldsElements(v1::Format format, const NativeType& element) {
  const NumberKind given = NumberKind::Of(format);
  const bool wants_bytes = element.is_void || (element.number.is_integer() && element.size == 1);
  return given && (wants_bytes || given == element.number);
}

// Whether a value is a string that stands for bytes, and so is to be put in the library's code page.
bool IsTextForBytes(const v1::Value& value, const NativeType& element) {
  return value.bulk().format() == v1::FORMAT_UTF8 && HoldsElements(v1::FORMAT_UINT8, element) &&
         NarrowText::HasCodePage();
}

// Whether a type is a pointer to text that only its zero ends. Windows lets a resource id stand for one.
bool IsPlainString(const NativeType& type) {
  return type.is_text() && type.storage() == v1::STORAGE_POINTER && !type.is_bstr() && !HasExplicitCount(type.length());
}

// Converts text with code units of this size to the library's code page.
std::shared_ptr<Buffer> InCodePage(const Buffer& text, size_t unit_size, Placement placement) {
  return Buffer::CopyOf(NarrowText::FromUtf16(Transcode(text.bytes(), unit_size, 2).value()), 2, placement);
}

// Integers that the library is given no count for may be text or a list, which it reads up to a zero.
// Returns the size of the zero to add, unless they end in one.
size_t TerminatorFor(const NativeType& element, std::string_view bytes) {
  if (!element.is_void && !element.number.is_integer()) return 0;
  const std::string_view last = bytes.substr(bytes.size() - std::min(bytes.size(), element.size));
  return !last.empty() && last.find_first_not_of('\0') == std::string_view::npos ? 0 : element.size;
}

}  // namespace

void SequenceDecoder::Decode(const NativeType& type, const v1::Value& value, Region place) {
  const LifetimeOverride scope(state_, Lifetime::OfElements(type));
  if (type.storage() == v1::STORAGE_POINTER && value.has_null()) {
    state_.AddNullExtent(type);
    return Store<void*>(place.address, nullptr);
  }
  // Memory that the client has a handle to lacks the length that comes before a `BSTR`.
  if (type.storage() == v1::STORAGE_POINTER && value.has_handle() && !type.is_bstr())
    return DecodeHandle(type, value, place);
  const TypeTable& types = state_.marshal.library.types();
  if (types.is_for_windows() && IsPlainString(type) && DecodeSentinel(types, value, place.address)) {
    return state_.AddNullExtent(type);
  }

  const v1::SequenceType& sequence = type.spec->sequence();
  // The shim copies what is counted into a container, unless the library takes a view.
  const bool is_seen = type.storage() == v1::STORAGE_POINTER || type.spec->text().view() || sequence.view();
  const Placement placement = is_seen ? state_.NextPlacement() : Placement::kHeap;
  const bool is_counted = state_.IsCounted(type) && !sequence.accepts_text();
  DecodedElements elements = type.is_text() ? DecodeText(type, value, placement)
                                            : DecodeElements(*type.target, value, {placement, is_counted});
  if (type.is_inline()) return StoreInline(type, elements, place);
  // Text has a slot only if it is the caller's bytes, in an array or a struct that does not say `const`.
  const NativeType& element = type.is_text() ? BuiltinTypes::Get().byte : *type.target;
  AddSlot(element, value, elements, sequence.writable() || type.is_text());
  void* data = state_.Lend(std::move(elements.buffer), is_seen);
  if (type.storage() == v1::STORAGE_COUNTED) return Store(place.address, Counted{data, elements.count});
  const size_t capacity = type.is_text() ? elements.count + 1 : elements.count;
  const bool terminated = type.is_text() || sequence.accepts_text() || state_.MayEndAtZero(type);
  state_.AddExtent(type, elements.count, capacity, terminated);
  Store(place.address, data);
}

void SequenceDecoder::DecodeHandle(const NativeType& type, const v1::Value& value, Region place) {
  const size_t size = type.element_size();
  const NativeType& element = type.is_text() ? state_.marshal.library.types().IntegerOfSize(size) : *type.target;
  const Region memory = handles_.LendHandle(value, element, /*is_exposed=*/true);
  const size_t capacity = memory.Count(size);
  const bool has_known_end = capacity != kUnknownSize;
  const bool has_count = HasExplicitCount(type.length());
  const bool ends_at_zero = type.is_text() || type.length().terminated();

  // The terminator is looked for only if there is an end to check it against, or a length to fill.
  size_t count = capacity;
  if (ends_at_zero && (has_known_end || has_count)) count = CountUntilZero(memory.address, size, capacity);
  const bool terminated = ends_at_zero && count < capacity;
  if (ends_at_zero && !terminated && has_known_end && !has_count) {
    throw Failure::Expected("memory that holds a terminating zero", "memory with none");
  }
  state_.AddExtent(type, count, capacity, terminated);
  Store(place.address, memory.address);
}

void SequenceDecoder::StoreInline(const NativeType& type, const DecodedElements& elements, Region place) {
  const size_t size = type.element_size();
  const size_t bytes = elements.count * size;
  const Region array{place.address, type.is_flexible() ? place.size : type.size};
  if (bytes > array.size) {
    const char* unit = type.is_text() ? " code units" : " elements";
    throw Failure::Expected(Concat("at most ", array.Count(size), unit), Concat(elements.count));
  }
  Copy(place.address, elements.buffer->data(), bytes);

  // The rest of a fixed array is zeroed. A flexible array gets only the terminator of its text.
  const size_t terminator = type.is_text() ? size : 0;
  const size_t unused = array.size - bytes;
  const size_t zeros = type.is_flexible() ? std::min(unused, terminator) : unused;
  std::memset(Offset(place.address, bytes), 0, zeros);
  if (type.is_flexible()) state_.AddExtent(type, elements.count, array.Count(size), /*terminated=*/false);
}

DecodedElements SequenceDecoder::DecodeText(const NativeType& type, const v1::Value& value, Placement placement) {
  const size_t size = type.element_size();
  const size_t given_size = UnitSizeOf(value);
  // Narrow text may also be given as bytes, which are passed unchanged.
  const bool is_bytes = given_size == 0 && value.bulk().format() == v1::FORMAT_UINT8 && size == 1;
  if (given_size == 0 && !is_bytes) throw Failure::Expected("a string", value);
  // Two zeros follow, since Windows ends a list of strings so.
  const size_t spare = 2 * size;
  std::shared_ptr<Buffer> text =
      value.has_text() ? Buffer::CopyOf(value.text(), spare, placement) : TakeBulk(value.bulk(), spare, placement);
  if (is_bytes) return {text, text->size()};

  if (text->size() % given_size != 0) throw Failure::Invalid("the text ends in half a code unit");
  if (size == 1 && NarrowText::HasCodePage()) {
    text = InCodePage(*text, given_size, placement);
  } else if (given_size != size) {
    const auto converted = Transcode(text->bytes(), given_size, size);
    if (!converted) throw Failure::Expected("a string with no lone surrogate", value);
    text = Buffer::CopyOf(*converted, spare, placement);
  }
  CheckValueSize(state_.marshal.limits, text->size());
  const size_t count = text->size() / size;
  if (type.is_bstr()) return {Buffer::BstrOf(text->bytes()), count};
  const bool ends_at_zero = (type.is_inline() && !type.spec->text().holds_zeros()) || IsPlainString(type);
  if (ends_at_zero && CountUntilZero(text->data(), size, count) < count) {
    throw Failure::Expected("a string with no NUL character, which would cut it short", "one that has one");
  }
  return {text, count};
}

DecodedElements SequenceDecoder::DecodeElements(const NativeType& element, const v1::Value& value,
                                                CopyOptions options) {
  if (!element.complete || element.size == 0) throw Failure::Expected(Concat("a handle to ", element.name()), value);
  if (IsTextForBytes(value, element)) {
    auto text = InCodePage(*TakeBulk(value.bulk()), 1, options.placement);
    return {text, text->size()};
  }
  if (value.has_bulk() && HoldsElements(value.bulk().format(), element)) {
    const size_t spare = options.is_counted ? 0 : TerminatorFor(element, value.bulk().data());
    auto buffer = TakeBulk(value.bulk(), spare, options.placement);
    if (buffer->size() % element.size != 0) throw Failure::Invalid("the block ends in part of an element");
    return {buffer, buffer->size() / element.size};
  }
  if (!value.has_list() || element.is_void) {
    if (element.format() == v1::FORMAT_UNSPECIFIED) throw Failure::Expected("an array", value);
    throw Failure::Expected(Concat("a ", ArrayNameOf(element.format())), value);
  }
  const DepthGuard guard(state_.marshal.limits, state_.depth);
  const auto count = static_cast<size_t>(value.list().items_size());
  CheckValueSize(state_.marshal.limits, Multiply(count, element.size));
  // One zeroed element follows the others, for a library that expects a terminator.
  const size_t spare = options.is_counted && element.is_class() ? 0 : element.size;
  auto buffer = std::make_shared<Buffer>(count * element.size, element.alignment, spare, options.placement);
  for (size_t offset = 0; const v1::Value& item : value.list().items()) {
    state_.values.Decode(element, item, buffer->region().Slice(offset, element.size));
    offset += element.size;
  }
  return {buffer, count};
}

bool SequenceDecoder::HasBlobFor(const v1::Bulk& bulk) const {
  return bulk.has_blob() && bulk.blob() < attachments_.blobs.size() && attachments_.blobs[bulk.blob()] != nullptr;
}

std::shared_ptr<Buffer> SequenceDecoder::TakeBulk(const v1::Bulk& bulk, size_t spare, Placement placement) {
  if (!bulk.has_blob()) {
    CheckValueSize(state_.marshal.limits, bulk.data().size());
    return Buffer::CopyOf(bulk.data(), spare, placement);
  }
  if (!HasBlobFor(bulk)) throw Failure::Invalid(Concat("the message has no blob ", bulk.blob(), ", or uses it twice"));
  return std::move(attachments_.blobs[bulk.blob()]);
}

size_t SequenceDecoder::MaxBytesFor(const NativeType& type, const v1::Value& value) const {
  if (value.has_list()) return Multiply(value.list().items_size(), type.element_size());
  const v1::Bulk& bulk = value.bulk();
  size_t bytes = value.text().size() + bulk.data().size();
  if (HasBlobFor(bulk)) bytes = attachments_.blobs[bulk.blob()]->size();
  if (!type.is_text()) return bytes;
  // A character of two bytes in UTF-8 may take four in a code page.
  const size_t least_growth = NarrowText::HasCodePage() ? 2 : 1;
  return Multiply(bytes + 1, std::max({type.element_size(), UnitSizeOf(value), least_growth}));
}

void SequenceDecoder::AddSlot(const NativeType& element, const v1::Value& value, const DecodedElements& elements,
                              bool writable) {
  const uint32_t number = value.has_list() ? value.list().slot() : value.bulk().slot();
  if (number == 0) return;
  state_.AddEchoSource(*elements.buffer, number, writable && value.has_bulk());
  if (!writable) return;
  Slot& slot = state_.context.slots.emplace_back(Slot{number, &element, elements.buffer->region(), elements.count});
  if (state_.depth > 0 && value.bulk().has_data()) slot.original_bytes = value.bulk().data();
}

}  // namespace outrigger
