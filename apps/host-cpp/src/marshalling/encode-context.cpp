#include "marshalling/encode-context.h"

#include "values/failure.h"
#include "values/narrow-text.h"
#include "values/unicode.h"

namespace outrigger {

namespace {

// Content that is larger than this travels as a blob.
constexpr size_t kMaxInlineBytes = size_t{256} << 10U;

}  // namespace

void EncodeContext::SetHandle(const ObjectRef& object, v1::Handle& handle) {
  handle.set_id(sent_.emplace_back(handles_.Send(object)));
  handle.add_types()->set_type(object->type.index);
}

void EncodeContext::SetBulk(v1::Format format, Blob content, v1::Value& value) {
  v1::Bulk& bulk = *value.mutable_bulk();
  bulk.set_format(format);
  if (content.bytes.size() <= kMaxInlineBytes) {
    bulk.mutable_data()->assign(content.bytes);
  } else {
    bulk.set_blob(blobs.size());
    blobs.push_back(std::move(content));
  }
}

void EncodeContext::SetText(std::string_view units, size_t unit_size, v1::Value& value) {
  if (unit_size == 1 && NarrowText::HasCodePage()) {
    const std::string converted = NarrowText::ToUtf16(units);
    SetText(converted, sizeof(char16_t), value);
    if (value.bulk().has_blob()) blobs.back().Own();
    return;
  }
  // A protobuf string must be valid Unicode. Text that is not, or that is large, goes as bulk.
  const bool as_string = units.size() <= kMaxInlineBytes / 2 && IsValidUnicode(units, unit_size);
  if (!as_string && unit_size < sizeof(char32_t)) {
    return SetBulk(unit_size == 1 ? v1::FORMAT_UTF8 : v1::FORMAT_UTF16, {units}, value);
  }
  if (unit_size == 1) {
    value.mutable_text()->assign(units);
    return;
  }
  // Wide text becomes UTF-8 for a string. Bulk has no format for UTF-32, so that becomes UTF-16.
  auto converted = Transcode(units, unit_size, as_string ? 1 : 2);
  if (!converted) throw Failure::Invalid("the library gave wide text that holds a value beyond Unicode");
  if (as_string) return value.set_text(std::move(*converted));
  const auto copy = Buffer::CopyOf(*converted);
  SetBulk(v1::FORMAT_UTF16, {copy->bytes(), copy}, value);
}

void EncodeContext::Weigh(Object& object, size_t bytes) {
  constexpr size_t kLeastWeight = size_t{16} << 10U;
  const size_t reported = object.reported_weight;
  if (std::max(bytes, reported) < kLeastWeight || (bytes < 2 * reported && reported < 2 * bytes)) return;
  object.reported_weight = bytes;
  weights.emplace_back(handles_.IdOf(object), bytes);
}

void EncodeContext::OwnBlobs() {
  for (Blob& blob : blobs) blob.Own();
}

void EncodeContext::Rollback() {
  blobs.clear();
  for (; !sent_.empty(); sent_.pop_back()) handles_.Release(sent_.back(), 1);
}

}  // namespace outrigger
