#include "session/memory-operations.h"

#include "marshalling/reader.h"
#include "marshalling/store.h"

namespace outrigger {

namespace {

// The memory from `Memory.offset` on, in the call's target.
struct Window {
  ObjectRef object;
  const NativeType& type;
  Region region;

  void RequireSize() const {
    if (!type.complete || type.size == 0) throw Failure::Invalid(Concat("the size of ", type.name(), " is not known"));
  }

  void Require(size_t count) const { RequireRoom(region, count, std::max<size_t>(type.size, 1)); }
};

Window WindowOf(const Exchange& exchange) {
  ObjectRef object = exchange.session.handles.Get(exchange.call.target());
  if (object->callable) throw Failure::Invalid("a function is not memory");
  Window window{object, object->type, object->region()};
  if (const uint64_t offset = exchange.call.memory().offset(); offset != 0) {
    window.RequireSize();
    // No address space is larger.
    RequireRoom({nullptr, std::min(window.region.size, size_t{1} << 48U)}, offset, window.type.size);
    window.region = window.region.After(offset * window.type.size);
  }
  return window;
}

uint32_t FieldOf(const NativeType& type, uint32_t index) {
  if (!type.is_class() || index >= type.parts.size())
    throw Failure::Invalid(Concat(type.name(), " has no field ", index));
  return index;
}

// One element, which natively may be a byte of untyped memory.
const NativeType& ElementOf(const Window& window) {
  window.Require(1);
  if (!window.type.complete && window.type.parts.empty()) window.RequireSize();
  return window.type.is_void ? BuiltinTypes::Get().byte : window.type;
}

// What a handle to a field points to. An array decays to its first element.
std::pair<const NativeType*, Region> FieldAddress(Library& library, const Window& window, uint32_t index) {
  window.Require(1);
  if (window.type.field(index).bit_width() != 0) throw Failure::Invalid("a bit-field has no address");
  const NativeType& type = *window.type.parts[index];
  Region region = window.region.After(window.type.offsets[index]);
  if (!type.is_flexible() && type.complete) region.size = type.size;
  if (!type.is_inline()) return {&type, region};
  return {type.is_text() ? &library.types().IntegerOfSize(type.element_size()) : type.target, region};
}

}  // namespace

void AllocateMemory(const Exchange& exchange) {
  Session& session = exchange.session;
  const v1::Memory& memory = exchange.call.memory();
  const NativeType& type = session.library.types().at(memory.type());
  if (!type.complete || type.is_flexible())
    throw Failure::Invalid(Concat("the size of ", type.name(), " is not known"));
  const size_t bytes = Multiply(memory.has_count() ? memory.count() : 1, type.size);
  CheckValueSize(session.limits, bytes);
  const ObjectRef object = session.objects->Allocate(type, bytes);
  for (size_t offset = 0; offset < bytes && session.library.Initialize(type, Offset(object->address, offset));)
    offset += type.size;
  exchange.outbound.Send(object, *exchange.result.mutable_value()->mutable_handle());
}

void ReadMemory(const Exchange& exchange) {
  const Window window = WindowOf(exchange);
  window.RequireSize();
  const v1::Memory& memory = exchange.call.memory();
  if (!memory.has_count() && window.region.size == kUnknownSize) {
    throw Failure::Invalid("the size of this memory is not known, so say how many elements to read");
  }
  const size_t count = memory.has_count() ? memory.count() : window.region.size / window.type.size;
  window.Require(count);
  Reader reader(exchange.session, exchange.outbound, Reader::Purpose::kPeek);
  reader.ReadElements(window.type, window.region.address, count, *exchange.result.mutable_value());
  reader.Finish([&](const v1::Party&) { return window.object; });
}

void ReadMemoryAsText(const Exchange& exchange) {
  const Window window = WindowOf(exchange);
  const size_t unit = window.type.size;
  if (!window.type.is_void && (!window.type.number.is_integer() || unit > sizeof(char32_t))) {
    throw Failure::Invalid(Concat("memory of ", window.type.name(), " is not text"));
  }
  const v1::Memory& memory = exchange.call.memory();
  const size_t count =
      memory.has_count() ? memory.count() : CountUntilZero(window.region.address, unit, window.region.Count(unit));
  window.Require(count);
  CheckValueSize(exchange.session.limits, Multiply(count, unit));
  exchange.outbound.SetText(BytesAt(window.region.address, count * unit), unit, *exchange.result.mutable_value());
  exchange.outbound.OwnBlobs();
}

void WriteMemory(const Exchange& exchange) {
  const Window window = WindowOf(exchange);
  window.RequireSize();
  StoreElements(exchange, window.type, window.region, *window.object);
}

void LoadElement(const Exchange& exchange) {
  const Window window = WindowOf(exchange);
  const NativeType& type = ElementOf(window);
  v1::Value& value = *exchange.result.mutable_value();
  Reader reader(exchange.session, exchange.outbound, Reader::Purpose::kPeek);
  if (exchange.call.memory().fields().empty()) reader.Read(type, window.region, {}, value);
  for (const uint32_t index : exchange.call.memory().fields())
    reader.ReadField(type, FieldOf(type, index), window.region, {}, *value.mutable_record());
  reader.Finish([&](const v1::Party&) { return window.object; });
}

void StoreElement(const Exchange& exchange) {
  const Window window = WindowOf(exchange);
  StoreValue(exchange, ElementOf(window), window.region, window.object.get());
}

void AddressElement(const Exchange& exchange) {
  Session& session = exchange.session;
  const Window window = WindowOf(exchange);
  const v1::Memory& memory = exchange.call.memory();
  auto [type, region] = memory.fields().empty()
                            ? std::pair{&window.type, window.region}
                            : FieldAddress(session.library, window, FieldOf(window.type, memory.fields(0)));
  if (memory.has_type()) {
    const NativeType& wanted = session.library.types().at(memory.type());
    void* base = session.library.Upcast(region.address, *type, wanted).value_or(region.address);
    region = region.After(Distance(region.address, base));
    type = &wanted;
  } else if (memory.fields().empty()) {
    window.Require(1);
  }
  // An untyped address that the library gave, as `dlsym` does, may be a function.
  const bool callable = memory.has_type() && type->is_function() && window.type.is_void && region.size == kUnknownSize;
  ObjectRef view = session.objects->Find(region.address, *type, callable);
  const bool known = view != nullptr;
  // Disposing the view must not dispose what it looks at.
  if (!view || &view->type != type || view == window.object || session.objects->ClaimOn(*view)) {
    view = session.objects->Make(region.address, *type);
    view->size = region.size;
    view->callable = callable;
    if (!known) session.objects->Index(*view);
  }
  session.objects->Borrow(*view, window.object);
  exchange.outbound.Send(view, *exchange.result.mutable_value()->mutable_handle());
}

}  // namespace outrigger
