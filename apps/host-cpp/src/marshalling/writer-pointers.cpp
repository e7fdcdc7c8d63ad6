// The part of `Writer` for pointers and cells.
#include "marshalling/writer.h"

namespace outrigger {

namespace {

Term TermOf(const v1::PointerType& pointer) {
  if (pointer.ownership() != v1::OWNERSHIP_KEPT) return {v1::SCOPE_UNSPECIFIED};
  return {pointer.has_party() ? v1::SCOPE_OWNER : v1::SCOPE_CLIENT, &pointer.party()};
}

}  // namespace

void Writer::WritePointer(const NativeType& type, const v1::Value& value, Region place) {
  const v1::PointerType& pointer = type.spec->pointer();
  const TermGuard guard(*this, TermOf(pointer));
  std::memset(place.address, 0, type.size);
  if (value.has_handle() || value.has_implementation()) return WriteObject(type, value, place);
  const bool shared = pointer.ownership() == v1::OWNERSHIP_SHARED;
  if (!pointer.non_null() && (value.has_null() || (!shared && WriteSentinel(value, place.address)))) {
    return AddExtent(type, 0, kUnknownSize, true);
  }
  if (shared || value.has_null()) throw Failure::Expected(Concat("a handle to ", type.target->name()), value);
  WriteCopy(type, value, place);
}

void Writer::WriteObject(const NativeType& type, const v1::Value& value, Region place) {
  const v1::Ownership ownership = type.spec->pointer().ownership();
  const ObjectRef object = value.has_handle() ? session_.handles.Get(value.handle().id())
                                              : session_.callbacks.Get(value.implementation().callback())
                                                    ->Implement(session_, *type.target, value.implementation());
  // Where the pointer does not say how long an implementation is used, the parameter does.
  const bool is_callback = value.has_implementation() && ownership == v1::OWNERSHIP_UNSPECIFIED;
  const Term unknown = callback_term_.scope == v1::SCOPE_UNSPECIFIED ? Term{v1::SCOPE_CLIENT} : callback_term_;
  const TermGuard guard(*this, is_callback ? unknown : Term{v1::SCOPE_UNSPECIFIED});
  const Region memory = Resolve(object, *type.target);
  const size_t count = type.target->size == 0 ? kUnknownSize : memory.Count(type.target->size);
  // An address just past an array is as good as any, but a struct is used whole.
  if (count == 0 && (type.target->is_class() || memory.size != 0)) RequireRoom(memory, 1, type.target->size);
  AddExtent(type, count, count, false);
  Store(place.address, memory.address);
  if (ownership != v1::OWNERSHIP_OWNED && ownership != v1::OWNERSHIP_SHARED) return;

  const Claim claim = session_.objects->ClaimOn(*object);
  if (ownership == v1::OWNERSHIP_SHARED) {
    if (claim.holder == nullptr && !claim.release)
      throw Failure::Expected("an object that the client owns or shares", "one that it has only borrowed");
    Store(place.address, SharedPointer{memory.address, claim.holder});
  } else if (claim.holder != nullptr) {
    throw Failure::Expected("an object that the library can take", "one that a shared_ptr owns");
  } else if (type.spec->pointer().has_free() && session_.objects->IsBorrowed(*object)) {
    // Its owner would free it again. Any other function that takes a part removes it from its whole.
    throw Failure::Expected("an object that the client owns", "one that it has only borrowed");
  } else {
    const auto same = [&](const Gift& gift) { return gift.object == object; };
    if (std::any_of(inbound_.gifts.begin(), inbound_.gifts.end(), same))
      throw Failure::Invalid("the library cannot take one object twice");
    inbound_.gifts.push_back({object});
  }
}

Region Writer::Resolve(const ObjectRef& object, const NativeType& expected) {
  const bool fits = object->callable ? expected.is_void : session_.library.types().Fits(object->type, expected);
  if (!fits)
    throw Failure::Expected(Concat("a handle to ", expected.name()), Concat("a handle to ", object->type.name()));
  inbound_.loans.push_back({{object, object.get()}, nullptr, term_, origin_});
  if (!subject_) subject_ = object;
  void* address = session_.library.Upcast(object->address, object->type, expected).value_or(object->address);
  return object->region().After(Distance(object->address, address));
}

Region Writer::LendHandle(const v1::Value& value, const NativeType& expected) {
  return Resolve(session_.handles.Get(value.handle().id()), expected);
}

void Writer::WriteCopy(const NativeType& type, const v1::Value& value, Region place) {
  const v1::PointerType& pointer = type.spec->pointer();
  const NativeType& target = *type.target;
  const bool given = pointer.ownership() == v1::OWNERSHIP_OWNED;
  const bool returns = !pointer.constant() && !given;
  const bool copyable = target.complete && (!target.is_class() || target.spec->class_type().plain());
  Elements elements{nullptr, 1};
  if (copyable && (value.has_bulk() || value.has_list())) {
    elements = CopyElements(target, value);
    if (returns) AddSlot(target, value, elements);
  } else if (copyable && value.has_cell() && !target.is_void) {
    elements.buffer = CopyCell(target, value.cell(), returns);
  } else if (copyable && value.has_record() && target.is_class() && pointer.constant()) {
    elements.buffer = std::make_shared<Buffer>(SizeFor(target, value), target.alignment);
    Write(target, value, elements.buffer->region());
  } else {
    throw Failure::Expected(target.is_void ? "a handle or a typed array" : Concat("a pointer to ", target.name()),
                            value);
  }
  AddExtent(type, elements.count, elements.count, false);
  Store(place.address, elements.buffer->data());
  if (given) return inbound_.given_memory.push_back(std::move(elements.buffer));
  Lend(std::move(elements.buffer));
}

void Writer::WriteCell(const NativeType& type, const v1::Value& value, Region place) {
  if (value.has_null()) return Store<void*>(place.address, nullptr);
  if (!value.has_cell()) throw Failure::Expected("a ref()", value);
  Store(place.address, Lend(CopyCell(*type.target, value.cell(), true)));
}

std::shared_ptr<Buffer> Writer::CopyCell(const NativeType& target, const v1::Cell& cell, bool returns) {
  const DepthGuard guard(session_.limits, depth_);
  if (!target.complete) throw Failure::Invalid(Concat("the size of ", target.name(), " is not known"));
  const v1::Value& content = cell.value();
  const size_t bytes = target.is_flexible() ? CapacityOf(target, content) : SizeFor(target, content);
  CheckValueSize(session_.limits, bytes);
  auto buffer = std::make_shared<Buffer>(bytes, target.alignment);
  const size_t gifts = inbound_.gifts.size();
  if (content.kind_case() == v1::Value::KIND_NOT_SET) {
    session_.library.Initialize(target, buffer->data());
  } else {
    Write(target, content, buffer->region());
  }
  void* held = target.is_pointer() && content.has_handle() ? Load<void*>(buffer->data()) : nullptr;
  if (held != nullptr && inbound_.gifts.size() > gifts) {
    inbound_.gifts.back().cell = buffer->data();
    inbound_.gifts.back().held = held;
  }
  if (returns && cell.slot() != 0)
    inbound_.slots.push_back({cell.slot(), &target, buffer->region(), std::nullopt, held});
  return buffer;
}

// The bytes of a buffer that the host provides.
size_t Writer::CapacityOf(const NativeType& type, const v1::Value& content) {
  const v1::Length& length = type.length();
  const auto count = EvaluateLength(session_.library, length, call_);
  if (!count || (length.has_parameter() && call_.plan->role(length.parameter()) == v1::ROLE_LENGTH))
    return BytesBound(type, content);
  if (*count < 0) throw Failure::Expected("a capacity that is not negative", Concat(*count));
  return Multiply(*count, type.element_size());
}

}  // namespace outrigger
