#include "marshalling/store.h"

#include "marshalling/writer.h"

namespace outrigger {

namespace {

// A class with no layout has at least the bytes of its fields.
size_t SizeOfFields(const NativeType& type) {
  size_t size = 0;
  for (size_t index = 0; type.is_class() && index < type.parts.size(); ++index)
    size = std::max(size, type.offsets[index] + type.parts[index]->size);
  return size;
}

// Has `write` change a copy of the memory, and then makes the same changes to the memory itself.
void StoreThroughCopy(const Exchange& exchange, Writer& writer, const Inbound& inbound, Region place, Object* keeper,
                      const std::function<void(Region)>& write) {
  const std::string before(BytesAt(place.address, place.size));
  const auto copy = Buffer::CopyOf(before);
  writer.BeginStore(copy->region());
  write(copy->region());
  StoreChanges(place.address, before, copy->bytes());

  std::map<size_t, std::vector<Kept>> by_origin;
  for (const Loan& loan : inbound.loans) by_origin[loan.origin].push_back(loan.thing);
  for (auto& [origin, things] : by_origin) {
    exchange.session.objects->Keep(keeper, {Numeric(place.address) + origin, UINT32_MAX, 0}, std::move(things));
  }
}

}  // namespace

void StoreValue(const Exchange& exchange, const NativeType& type, Region place, Object* keeper) {
  Inbound inbound;
  Writer writer(exchange.session, exchange.attachments, inbound);
  const v1::Value& value = exchange.argument();
  const size_t size = std::min(type.complete ? writer.SizeFor(type, value) : SizeOfFields(type), place.size);
  if (!type.complete) RequireRoom(place, SizeOfFields(type), 1);
  StoreThroughCopy(exchange, writer, inbound, place.Slice(0, size), keeper,
                   [&](Region copy) { writer.Overwrite(type, value, copy); });
}

void StoreElements(const Exchange& exchange, const NativeType& element, Region place, Object& keeper) {
  Inbound inbound;
  Writer writer(exchange.session, exchange.attachments, inbound);
  const v1::Value& value = exchange.argument();
  if (!value.has_list() || element.is_void) {
    const Writer::Elements elements = writer.CopyElements(element, value);
    RequireRoom(place, elements.count, element.size);
    return Copy(place.address, elements.buffer->data(), elements.buffer->size());
  }
  const size_t count = value.list().items_size();
  RequireRoom(place, count, element.size);
  CheckValueSize(exchange.session.limits, Multiply(count, element.size));
  StoreThroughCopy(exchange, writer, inbound, place.Slice(0, count * element.size), &keeper, [&](Region copy) {
    std::memset(copy.address, 0, copy.size);
    for (size_t offset = 0; const v1::Value& item : value.list().items()) {
      writer.Write(element, item, copy.Slice(offset, element.size));
      offset += element.size;
    }
  });
}

}  // namespace outrigger
