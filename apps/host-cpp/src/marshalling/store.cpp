#include "marshalling/store.h"

#include "marshalling/decoder.h"

namespace outrigger {

namespace {

// Returns how far a class's fields reach. That much of it exists, even if its size is not known.
size_t SizeOfFields(const NativeType& type) {
  size_t size = 0;
  for (size_t index = 0; type.is_class() && index < type.parts.size(); ++index) {
    size = std::max(size, type.offsets[index] + type.parts[index]->size);
  }
  return size;
}

// Has `write` change a copy of the memory, and then makes the same changes to the memory itself.
// So a failure half way leaves the memory as it was.
void StoreThroughCopy(const CallContext& context, Decoder& decoder, const DecodeContext& decoding, Region place,
                      Object* keeper, const std::function<void(Region)>& write) {
  const std::string before(BytesAt(place.address, place.size));
  const auto copy = Buffer::CopyOf(before);
  decoder.BeginStore(copy->region());
  write(copy->region());
  StoreChanges(place.address, before, copy->bytes());

  // What each stored pointer leads to replaces whatever was kept alive for that pointer before.
  std::map<size_t, std::vector<KeepAlive>> by_origin;
  for (const Loan& loan : decoding.loans) by_origin[loan.origin].push_back(loan.target);
  for (auto& [origin, targets] : by_origin) {
    context.marshal.objects.Keep(keeper, {Numeric(place.address) + origin, UINT32_MAX, 0}, std::move(targets));
  }
}

}  // namespace

void StoreValue(const CallContext& context, const NativeType& type, Region place, Object* keeper) {
  DecodeContext decoding;
  Decoder decoder(context.marshal, context.attachments, decoding);
  const v1::Value& value = context.argument();
  const size_t size = std::min(type.complete ? decoder.SizeFor(type, value) : SizeOfFields(type), place.size);
  if (!type.complete) RequireRoom(place, SizeOfFields(type), 1);
  StoreThroughCopy(context, decoder, decoding, place.Slice(0, size), keeper,
                   [&](Region copy) { decoder.Overwrite(type, value, copy); });
}

void StoreElements(const CallContext& context, const NativeType& element, Region place, Object& keeper) {
  DecodeContext decoding;
  Decoder decoder(context.marshal, context.attachments, decoding);
  const v1::Value& value = context.argument();
  // A typed array holds no pointers, so there is nothing to keep alive.
  if (!value.has_list() || element.is_void) {
    const DecodedElements elements = decoder.DecodeElements(element, value);
    RequireRoom(place, elements.count, element.size);
    return Copy(place.address, elements.buffer->data(), elements.buffer->size());
  }
  const size_t count = value.list().items_size();
  RequireRoom(place, count, element.size);
  CheckValueSize(context.marshal.limits, Multiply(count, element.size));
  StoreThroughCopy(context, decoder, decoding, place.Slice(0, count * element.size), &keeper, [&](Region copy) {
    std::memset(copy.address, 0, copy.size);
    for (size_t offset = 0; const v1::Value& item : value.list().items()) {
      decoder.Decode(element, item, copy.Slice(offset, element.size));
      offset += element.size;
    }
  });
}

}  // namespace outrigger
