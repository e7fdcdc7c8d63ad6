#include "session/memory-operations.h"

#include "library/builtin-types.h"
#include "marshalling/copy-keeper.h"
#include "marshalling/encoder.h"
#include "marshalling/store.h"

namespace outrigger {

namespace {

// The memory that an operation works on: the call's target, from element `Memory.offset` onwards.
struct TargetMemory {
  ObjectRef object;
  const NativeType& type;
  Region region;

  void RequireKnownSize() const {
    if (!type.complete || type.size == 0) throw Failure::Invalid(Concat("the size of ", type.name(), " is not known"));
  }

  void RequireElements(uint64_t count) const { RequireRoom(region, count, std::max<size_t>(type.size, 1)); }
};

// Throws if the target is not memory, or if the offset is past its end.
TargetMemory TargetMemoryOf(const CallContext& context) {
  ObjectRef object = context.marshal.handles.Get(context.call.target());
  if (object->callable) throw Failure::Invalid("a function is not memory");
  // The library may have reached the memory through a pointer that was stored earlier.
  const std::shared_ptr<Buffer> memory = context.marshal.objects.OwnershipOf(*object).memory;
  if (memory && memory->TakeOverrun()) throw OverrunFailure(context.marshal.library, *memory);
  TargetMemory target{object, object->type, object->region()};
  if (const uint64_t offset = context.call.memory().offset(); offset != 0) {
    target.RequireKnownSize();
    // Memory of unknown size is taken to end where the address space does, at the latest.
    constexpr size_t kAddressSpace = std::min<uint64_t>(uint64_t{1} << 48U, SIZE_MAX / 2);
    RequireRoom({nullptr, std::min(target.region.size, kAddressSpace)}, offset, target.type.size);
    target.region = target.region.After(offset * target.type.size);
  }
  return target;
}

uint32_t CheckedFieldIndex(const NativeType& type, uint32_t index) {
  if (!type.is_class() || index >= type.parts.size()) {
    throw Failure::Invalid(Concat(type.name(), " has no field ", index));
  }
  return index;
}

// Returns the type of one element, after checking that there is one. Untyped memory holds bytes.
const NativeType& ElementOf(const TargetMemory& target) {
  target.RequireElements(1);
  if (!target.type.complete && target.type.parts.empty()) target.RequireKnownSize();
  return target.type.is_void ? BuiltinTypes::Get().byte : target.type;
}

// Returns the type and the memory of a handle to a field. An array decays to its first element.
std::pair<const NativeType*, Region> FieldAddress(Library& library, const TargetMemory& target, uint32_t index) {
  target.RequireElements(1);
  if (target.type.field(index).bit_width() != 0) throw Failure::Invalid("a bit-field has no address");
  const NativeType& type = *target.type.parts[index];
  Region region = target.region.After(target.type.offsets[index]);
  // Before C99, a flexible array was written as a last field of one element.
  const bool may_go_on = index + 1 == target.type.parts.size() && type.is_inline() && type.length().constant() == 1;
  if (!type.is_flexible() && !may_go_on && type.complete) region.size = type.size;
  if (!type.is_inline()) return {&type, region};
  return {type.is_text() ? &library.types().IntegerOfSize(type.element_size()) : type.target, region};
}

}  // namespace

void AllocateMemory(const CallContext& context) {
  const MarshalContext& marshal = context.marshal;
  const v1::Memory& memory = context.call.memory();
  const NativeType& type = marshal.library.types().at(memory.type());
  if (!type.complete || type.is_flexible()) {
    throw Failure::Invalid(Concat("the size of ", type.name(), " is not known"));
  }
  const size_t bytes = Multiply(memory.has_count() ? memory.count() : 1, type.size);
  CheckValueSize(marshal.limits, bytes);
  const Placement placement = marshal.library.MayTake(type) ? Placement::kHeap : Placement::kGuardedLasting;
  const ObjectRef object = marshal.objects.Allocate(type, bytes, placement);
  object->is_allocation = true;
  for (size_t offset = 0; offset < bytes; offset += type.size) {
    const bool has_initializer = marshal.library.Initialize(type, Offset(object->address, offset));
    if (!has_initializer) break;
  }
  context.encoding.SetHandle(object, *context.result.mutable_value()->mutable_handle());
  context.encoding.Weigh(*object, bytes);
}

void ReadMemory(const CallContext& context) {
  const TargetMemory target = TargetMemoryOf(context);
  target.RequireKnownSize();
  const v1::Memory& memory = context.call.memory();
  if (!memory.has_count() && target.region.size == kUnknownSize) {
    throw Failure::Invalid("the size of this memory is not known, so say how many elements to read");
  }
  const size_t count = memory.has_count() ? ClampSize(memory.count()) : target.region.size / target.type.size;
  target.RequireElements(count);
  Encoder encoder(context.marshal, context.encoding, EncodePurpose::kInspect);
  encoder.EncodeElements(target.type, target.region.address, count, *context.result.mutable_value());
  encoder.Finish([&](const v1::Party&) { return target.object; });
}

void ReadMemoryAsText(const CallContext& context) {
  const TargetMemory target = TargetMemoryOf(context);
  const size_t unit = target.type.size;
  if (!target.type.is_void && (!target.type.number.is_integer() || unit > sizeof(char32_t))) {
    throw Failure::Invalid(Concat("memory of ", target.type.name(), " is not text"));
  }
  const v1::Memory& memory = context.call.memory();
  const size_t count = memory.has_count() ? ClampSize(memory.count())
                                          : CountUntilZero(target.region.address, unit, target.region.Count(unit));
  target.RequireElements(count);
  CheckValueSize(context.marshal.limits, Multiply(count, unit));
  context.encoding.SetText(BytesAt(target.region.address, count * unit), unit, *context.result.mutable_value());
  context.encoding.OwnBlobs();
}

void WriteMemory(const CallContext& context) {
  const TargetMemory target = TargetMemoryOf(context);
  target.RequireKnownSize();
  StoreElements(context, target.type, target.region, *target.object);
}

void LoadElement(const CallContext& context) {
  const TargetMemory target = TargetMemoryOf(context);
  const NativeType& type = ElementOf(target);
  v1::Value& value = *context.result.mutable_value();
  Encoder encoder(context.marshal, context.encoding, EncodePurpose::kInspect);
  if (context.call.memory().fields().empty()) encoder.Encode(type, target.region, {}, value);
  for (const uint32_t index : context.call.memory().fields()) {
    encoder.EncodeField(type, CheckedFieldIndex(type, index), target.region, {}, *value.mutable_record());
  }
  encoder.Finish([&](const v1::Party&) { return target.object; });
}

void StoreElement(const CallContext& context) {
  const TargetMemory target = TargetMemoryOf(context);
  StoreValue(context, ElementOf(target), target.region, target.object.get());
}

void AddressElement(const CallContext& context) {
  const MarshalContext& marshal = context.marshal;
  const TargetMemory target = TargetMemoryOf(context);
  const v1::Memory& memory = context.call.memory();
  auto [type, region] = memory.fields().empty()
                            ? std::pair{&target.type, target.region}
                            : FieldAddress(marshal.library, target, CheckedFieldIndex(target.type, memory.fields(0)));
  if (memory.has_type()) {
    const NativeType& wanted = marshal.library.types().at(memory.type());
    void* base = marshal.library.Upcast(region.address, *type, wanted).value_or(region.address);
    region = region.After(Distance(region.address, base));
    type = &wanted;
  } else if (memory.fields().empty()) {
    target.RequireElements(1);
  }
  // An untyped address that the library has returned, as `dlsym` does, may be cast to a function.
  const bool callable = memory.has_type() && type->is_function() && target.type.is_void && region.size == kUnknownSize;
  ObjectRef view = marshal.objects.Find(region.address, *type, callable);
  const bool known = view != nullptr;
  // The view must be an object of its own, so that disposing it does not dispose what it points to.
  if (!view || &view->type != type || view == target.object || marshal.objects.OwnershipOf(*view)) {
    view = marshal.objects.Make(region.address, *type);
    view->size = region.size;
    view->callable = callable;
    if (!known) marshal.objects.Index(*view);
  }
  marshal.objects.Borrow(*view, target.object);
  context.encoding.SetHandle(view, *context.result.mutable_value()->mutable_handle());
}

}  // namespace outrigger
