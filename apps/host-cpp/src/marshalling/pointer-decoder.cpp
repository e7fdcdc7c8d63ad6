#include "marshalling/pointer-decoder.h"

#include <cstring>

namespace outrigger {

namespace {

// Returns how long the library keeps a pointer. That is unspecified if it does not keep it.
Lifetime LifetimeOfPointer(const v1::PointerType& pointer) {
  if (pointer.ownership() != v1::OWNERSHIP_KEPT) return {v1::SCOPE_UNSPECIFIED};
  return {pointer.has_party() ? v1::SCOPE_OWNER : v1::SCOPE_CLIENT, &pointer.party()};
}

// Whether the value is a whole struct of this type. A GUID is a struct that travels as text.
bool IsStructValue(const NativeType& type, const v1::Value& value) {
  return type.is_guid() ? value.has_text() : type.is_class() && value.has_record();
}

}  // namespace

void PointerDecoder::Decode(const NativeType& type, const v1::Value& value, Region place) {
  const v1::PointerType& pointer = type.spec->pointer();
  const LifetimeOverride scope(state_, LifetimeOfPointer(pointer));
  std::memset(place.address, 0, type.size);
  if (value.has_handle() || value.has_implementation()) return handles_.DecodeObject(type, value, place);
  const bool shared = pointer.ownership() == v1::OWNERSHIP_SHARED;
  if (!pointer.non_null()) {
    if (value.has_null()) return state_.AddNullExtent(type);
    if (!shared && DecodeSentinel(state_.marshal.library.types(), value, place.address))
      return state_.AddNullExtent(type);
  }
  if (shared || value.has_null()) throw Failure::Expected(Concat("a handle to ", type.target->name()), value);
  const bool takes_objects = type.target->spec->class_type().has_array_element() && HasExplicitCount(type.length());
  if (takes_objects && value.has_list()) return DecodeObjectArray(type, value.list(), place);
  DecodeCopy(type, value, place);
}

void PointerDecoder::DecodeObjectArray(const NativeType& type, const v1::List& list, Region place) {
  const MarshalContext& marshal = state_.marshal;
  const v1::PointerType& pointer = type.spec->pointer();
  if (pointer.ownership() == v1::OWNERSHIP_OWNED) throw Failure::Expected("a handle", "an array");
  std::vector<ObjectArray::Original> originals;
  for (const v1::Value& item : list.items()) {
    if (!item.has_handle()) throw Failure::Expected(Concat("handles to ", type.target->name()), item);
    void* address = handles_.LendHandle(item, *type.target, /*is_exposed=*/false).address;
    originals.push_back({marshal.handles.Get(item.handle().id()), address});
    if (!pointer.constant()) state_.context.changeable.push_back(originals.back().object.get());
  }
  const size_t count = originals.size();
  const ObjectArray array(marshal.library, *type.target, std::move(originals), state_.NextPlacement());
  state_.AddExtent(type, count, count, /*terminated=*/false);
  Store(place.address, state_.Lend(array.memory(), /*storable=*/true));
  if (!pointer.constant()) state_.context.writable_arrays.push_back(array);
}

void PointerDecoder::DecodeCopy(const NativeType& type, const v1::Value& value, Region place) {
  const v1::PointerType& pointer = type.spec->pointer();
  const NativeType& target = *type.target;
  const bool transferred = pointer.ownership() == v1::OWNERSHIP_OWNED;
  const bool sends_back = !pointer.constant() && !transferred;
  const bool copyable = target.complete && (!target.is_class() || target.spec->class_type().plain());
  // The library can only free what comes from the heap.
  const Placement placement = transferred ? Placement::kHeap : state_.NextPlacement();
  DecodedElements elements{nullptr, 1};
  if (copyable && (value.has_bulk() || value.has_list())) {
    elements = sequences_.DecodeElements(target, value, {placement, state_.IsCounted(type)});
    if (transferred && elements.buffer->is_guarded()) elements.buffer = Buffer::CopyOf(elements.buffer->bytes());
    sequences_.AddSlot(target, value, elements, sends_back);
  } else if (copyable && value.has_cell() && !target.is_void) {
    elements.buffer = DecodeCellContent(target, value.cell(), sends_back, placement);
    state_.AddEchoSource(*elements.buffer, value.cell().slot(), /*is_writable_bulk=*/false);
  } else if (copyable && pointer.constant() && IsStructValue(target, value)) {
    elements.buffer = std::make_shared<Buffer>(records_.SizeFor(target, value), target.alignment, 0, placement);
    state_.values.Decode(target, value, elements.buffer->region());
  } else if (target.is_void) {
    throw Failure::Expected("a handle or a typed array", value);
  } else {
    throw Failure::Expected(Concat("a pointer to ", target.name()), value);
  }
  state_.AddExtent(type, elements.count, elements.count, value.has_bulk() && state_.MayEndAtZero(type));
  Store(place.address, elements.buffer->data());
  if (transferred) return state_.context.transferred_buffers.push_back(std::move(elements.buffer));
  const bool receives_pointer = value.has_cell() && value.cell().value().kind_case() == v1::Value::KIND_NOT_SET &&
                                (target.is_pointer() || target.is_text());
  state_.Lend(std::move(elements.buffer), /*storable=*/!receives_pointer);
}

void PointerDecoder::DecodeCell(const NativeType& type, const v1::Value& value, Region place) {
  if (value.has_null()) return Store<void*>(place.address, nullptr);
  if (!value.has_cell()) throw Failure::Expected("a ref()", value);
  auto content = DecodeCellContent(*type.target, value.cell(), /*sends_back=*/true, state_.NextPlacement());
  const bool is_output = value.cell().value().kind_case() == v1::Value::KIND_NOT_SET;
  Store(place.address, state_.Lend(std::move(content), /*storable=*/!is_output));
}

std::shared_ptr<Buffer> PointerDecoder::DecodeCellContent(const NativeType& target, const v1::Cell& cell,
                                                          bool sends_back, Placement placement) {
  const DepthGuard guard(state_.marshal.limits, state_.depth);
  if (!target.complete) throw Failure::Invalid(Concat("the size of ", target.name(), " is not known"));
  const v1::Value& content = cell.value();
  const size_t bytes = target.is_flexible() ? CapacityOf(target, content) : records_.SizeFor(target, content);
  CheckValueSize(state_.marshal.limits, bytes);
  auto buffer = std::make_shared<Buffer>(bytes, target.alignment, 0, placement);
  std::vector<OwnershipTransfer>& transfers = state_.context.transfers;
  const size_t earlier_transfers = transfers.size();
  if (content.kind_case() == v1::Value::KIND_NOT_SET) {
    state_.marshal.library.Initialize(target, buffer->data());
  } else {
    state_.values.Decode(target, content, buffer->region());
  }
  // The library may free the string in a cell, and put another there.
  if (target.is_bstr() && sends_back && cell.slot() != 0) state_.context.bstr_cells.push_back(buffer->data());

  // Remember the address of a handle in the cell, to see after the call whether it was replaced.
  const bool holds_handle = target.is_pointer() && content.has_handle();
  void* address = holds_handle ? Load<void*>(buffer->data()) : nullptr;
  if (address != nullptr && transfers.size() > earlier_transfers) {
    transfers.back().cell = buffer->data();
    transfers.back().original_address = address;
  }
  if (sends_back && cell.slot() != 0) {
    state_.context.slots.push_back({cell.slot(), &target, buffer->region(), std::nullopt, address});
  }
  return buffer;
}

size_t PointerDecoder::CapacityOf(const NativeType& type, const v1::Value& content) {
  const v1::Length& length = type.length();
  const auto count = EvaluateLength(state_.marshal.library, length, state_.call);
  if (!count) return sequences_.MaxBytesFor(type, content);
  // A length that the host fills in follows from the content, and so cannot give the capacity.
  if (length.has_parameter() && state_.call.plan->role(length.parameter()) == v1::ROLE_LENGTH) {
    return sequences_.MaxBytesFor(type, content);
  }
  if (*count < 0) throw Failure::Expected("a capacity that is not negative", Concat(*count));
  return Multiply(*count, type.element_size());
}

}  // namespace outrigger
