// The part of `Reader` that turns addresses into handles.
#include "marshalling/reader.h"
#include "session/releasing.h"

namespace outrigger {

ObjectRef Reader::ReadPointer(const NativeType& type, Region place, const Surroundings& around, v1::Value& value) {
  const v1::PointerType& pointer = type.spec->pointer();
  const v1::Ownership ownership = pointer.ownership();
  void* declared = Load<void*>(place.address);
  void* holder = ownership == v1::OWNERSHIP_SHARED ? Load<SharedPointer>(place.address).holder : nullptr;
  ObjectRef object;
  if (declared != nullptr) {
    Region memory{declared};
    const NativeType& actual = session_.library.Downcast(memory.address, *type.target);
    const auto count =
        purpose_ == Purpose::kDiscard ? std::nullopt : EvaluateLength(session_.library, pointer.length(), around);
    if (count && *count >= 0 && actual.complete) memory.size = Multiply(*count, actual.size);
    const bool lent = ownership == v1::OWNERSHIP_LENT || Releasing::Is(declared);
    object = lent && purpose_ == Purpose::kItem ? CopyLent(memory, actual) : nullptr;
    if (!object) object = Identify(memory, actual, lent && purpose_ == Purpose::kCallback);
  }
  if (holder != nullptr && (!object || !session_.objects->Own(*object, {.holder = holder})))
    session_.library.shim()->release_holder(holder);
  if (!object) {
    value.set_null(true);
  } else if (object->implements) {
    value.set_callback(*object->implements);
    outbound_.Name(object);
  } else {
    Acquire(*object, type, declared);
    outbound_.Send(object, *value.mutable_handle());
    if (pointer.has_party() && ownership != v1::OWNERSHIP_KEPT) ties_.push_back({object, &pointer});
  }
  return object;
}

ObjectRef Reader::Identify(Region memory, const NativeType& type, bool lent) {
  Objects& objects = *session_.objects;
  if (ObjectRef known = objects.Find(memory.address, type)) {
    // The host's own memory has the size that it has, whatever the library says.
    if (memory.size != kUnknownSize && !objects.AllocationAt(memory.address) && !objects.ClaimOn(*known).memory)
      known->size = memory.size;
    return known;
  }
  ObjectRef object = objects.Make(memory.address, type);
  object->size = std::min(memory.size, RegionAt(memory.address).size);
  // A pointer into one of the call's copies keeps that copy.
  object->claim.memory = TemporaryAt(memory.address);
  objects.Borrow(*object, objects.AllocationAt(memory.address));
  objects.Index(*object, lent);
  if (lent) lent_.push_back(object);
  return object;
}

// Null if the object needs no copy, or cannot have one.
ObjectRef Reader::CopyLent(Region memory, const NativeType& type) {
  if (!type.complete || (type.is_void && memory.size == kUnknownSize) || type.spec->class_type().has_retain())
    return nullptr;
  if (const ObjectRef known = session_.objects->Find(memory.address, type); known && session_.objects->ClaimOn(*known))
    return nullptr;
  size_t bytes = memory.size == kUnknownSize ? type.size : memory.size;
  if (type.is_class() && !type.parts.empty() && type.parts.back()->is_flexible()) {
    const NativeType& array = *type.parts.back();
    const auto count = EvaluateLength(session_.library, array.length(), Surroundings().Inside(type, memory.address));
    bytes = std::max(bytes,
                     Add(type.offsets.back(), Multiply(std::max<int64_t>(count.value_or(0), 0), array.element_size())));
  }
  CheckValueSize(session_.limits, bytes);
  ObjectRef copy = session_.objects->Allocate(type, bytes);
  Copy(copy->address, memory.address, bytes);
  return copy;
}

// Makes sure that the client holds exactly one claim, where it is to hold any.
void Reader::Acquire(Object& object, const NativeType& type, void* declared) {
  const v1::PointerType& pointer = type.spec->pointer();
  const bool inherits = type.target->spec->class_type().has_release();
  const v1::ClassType& spec = (inherits ? *type.target : object.type).spec->class_type();
  Claim claim{.address = inherits || pointer.has_free() ? declared : object.address};
  if (spec.has_release()) claim.release = spec.release();
  if (pointer.has_free()) claim.release = pointer.free();
  const bool owned = pointer.ownership() == v1::OWNERSHIP_OWNED && purpose_ != Purpose::kPeek;
  if (!claim.release || (!owned && !spec.has_retain()) || Releasing::Is(declared)) return;
  if (!owned) {
    const bool lent = pointer.ownership() == v1::OWNERSHIP_LENT && purpose_ == Purpose::kCallback;
    if (lent || session_.objects->ClaimOn(object)) return;
    session_.library.CallWith(spec.retain(), claim.address);
  } else if (RegionAt(declared).size != kUnknownSize) {
    return;
  }
  if (!session_.objects->Own(object, claim) && spec.has_retain())
    session_.library.CallWith(*claim.release, claim.address);
}

ObjectRef Reader::ReadFunction(const NativeType& type, Region place, v1::Value& value) {
  void* address = Load<void*>(place.address);
  if (address == nullptr) {
    value.set_null(true);
    return nullptr;
  }
  const auto callback = std::dynamic_pointer_cast<Callback>(Closure::ListenerAt(address));
  if (callback && callback->session().get() == &session_) {
    value.set_callback(callback->id());
    outbound_.Name(callback);
    return nullptr;
  }
  ObjectRef function = session_.objects->Find(address, type, true);
  if (!function) {
    function = session_.objects->Make(address, type);
    function->callable = true;
    session_.objects->Index(*function);
  }
  outbound_.Send(function, *value.mutable_handle());
  return function;
}

}  // namespace outrigger
