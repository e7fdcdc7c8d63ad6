#include "marshalling/outbound.h"

#include "values/failure.h"
#include "values/unicode.h"

namespace outrigger {

namespace {

constexpr size_t kMostInlineBytes = size_t{256} << 10U;

}  // namespace

void Outbound::Send(const ObjectRef& object, v1::Handle& handle) {
  handle.set_id(sent_.emplace_back(handles_.Send(object)));
  handle.add_types()->set_type(object->type.index);
}

void Outbound::SetBulk(v1::Format format, Blob content, v1::Value& value) {
  v1::Bulk& bulk = *value.mutable_bulk();
  bulk.set_format(format);
  if (content.bytes.size() <= kMostInlineBytes) {
    bulk.mutable_data()->assign(content.bytes);
  } else {
    bulk.set_blob(blobs.size());
    blobs.push_back(std::move(content));
  }
}

void Outbound::SetText(std::string_view units, size_t unit_size, v1::Value& value) {
  const bool plain = units.size() <= kMostInlineBytes / 2 && IsValidUnicode(units, unit_size);
  if (!plain && unit_size < sizeof(char32_t))
    return SetBulk(unit_size == 1 ? v1::FORMAT_UTF8 : v1::FORMAT_UTF16, {units}, value);
  if (unit_size == 1) {
    value.mutable_text()->assign(units);
    return;
  }
  auto converted = Transcode(units, unit_size, plain ? 1 : 2);
  if (!converted) throw Failure::Invalid("the library gave wide text that holds a value beyond Unicode");
  if (plain) return value.set_text(std::move(*converted));
  const auto copy = Buffer::CopyOf(*converted);
  SetBulk(v1::FORMAT_UTF16, {copy->bytes(), copy}, value);
}

void Outbound::OwnBlobs() {
  for (Blob& blob : blobs) blob.Own();
}

void Outbound::TakeBack() {
  blobs.clear();
  for (; !sent_.empty(); sent_.pop_back()) handles_.Release(sent_.back(), 1);
}

}  // namespace outrigger
