#include "marshalling/pointer-encoder.h"

#include <algorithm>

#include "objects/release-scope.h"

namespace outrigger {

ObjectRef PointerEncoder::Encode(const NativeType& type, Region place, const LengthContext& lengths, v1::Value& value) {
  const v1::PointerType& pointer = type.spec->pointer();
  void* address = Load<void*>(place.address);
  const bool shared = pointer.ownership() == v1::OWNERSHIP_SHARED;
  void* holder = shared ? Load<SharedPointer>(place.address).holder : nullptr;
  ObjectRef object = address == nullptr ? nullptr : ObjectFor(type, address, lengths);
  if (holder != nullptr) {
    // An object needs only one `std::shared_ptr`, so any further one is given back.
    const bool adopted = object && state_.marshal.objects.Own(*object, {.holder = holder});
    if (!adopted) state_.marshal.library.shim()->release_holder(holder);
  }

  if (!object) {
    value.set_null(true);
  } else if (object->implements) {
    value.set_callback(*object->implements);
    state_.context.HoldCallback(object);
  } else {
    state_.NoteGiven(address);
    TakeOwnership(*object, type, address);
    if (pointer.has_dispose() && !state_.IsHostMemory(address)) {
      state_.marshal.objects.SetDisposer(*object, pointer.dispose());
    }
    if (state_.encoded != nullptr && !state_.TemporaryAt(address)) state_.encoded->push_back(object);
    state_.context.SetHandle(object, *value.mutable_handle());
    if (pointer.has_party() && pointer.ownership() != v1::OWNERSHIP_KEPT) links_.push_back({object, &pointer});
  }
  return object;
}

ObjectRef PointerEncoder::ObjectFor(const NativeType& type, void* address, const LengthContext& lengths) {
  Library& library = state_.marshal.library;
  const v1::PointerType& pointer = type.spec->pointer();
  Region memory{address};
  const NativeType& actual = library.Downcast(memory.address, *type.target);
  if (state_.purpose != EncodePurpose::kDiscard) {
    const auto count = state_.CountAt(address, pointer.length(), lengths);
    if (count && *count >= 0 && actual.complete) memory.size = Multiply(*count, actual.size);
  }
  const bool lent = pointer.ownership() == v1::OWNERSHIP_LENT || ReleaseScope::IsReleasing(address);
  if (lent && state_.purpose == EncodePurpose::kEvent) {
    if (ObjectRef copy = CopyLent(memory, actual, pointer.constant())) return copy;
  }
  return FindOrMake(memory, actual, lent && state_.purpose == EncodePurpose::kCallback);
}

ObjectRef PointerEncoder::FindOrMake(Region memory, const NativeType& type, bool lent) {
  ObjectTable& objects = state_.marshal.objects;
  if (ObjectRef known = objects.Find(memory.address, type)) {
    if (memory.size == kUnknownSize) return known;
    // The host knows the true size of its own memory, whatever the library says.
    const bool is_host_memory = objects.AllocationAt(memory.address) || objects.OwnershipOf(*known).memory;
    if (!is_host_memory) known->size = memory.size;
    return known;
  }
  ObjectRef object = objects.Make(memory.address, type);
  object->size = std::min(memory.size, state_.RegionAt(memory.address).size);
  // A pointer into one of the call's copies, or into an allocation, keeps that memory alive.
  object->ownership.memory = state_.TemporaryAt(memory.address);
  objects.Borrow(*object, objects.AllocationAt(memory.address));
  objects.Index(*object, lent);
  if (lent) state_.lent.push_back(object);
  return object;
}

ObjectRef PointerEncoder::CopyLent(Region memory, const NativeType& type, bool is_constant) {
  ObjectTable& objects = state_.marshal.objects;
  // An object that can be retained, or that the client owns, outlives the event without a copy.
  if (type.spec->class_type().has_retain()) return nullptr;
  const ObjectRef known = objects.Find(memory.address, type);
  if (known && objects.OwnershipOf(*known)) return nullptr;
  // A C++ object that the client already has a handle to is one that lasts.
  if (type.is_class() && !type.complete) return known ? nullptr : CopyObject(memory.address, type, is_constant);
  if (!type.complete || (type.is_void && memory.size == kUnknownSize)) return nullptr;

  size_t bytes = memory.size == kUnknownSize ? type.size : memory.size;
  if (type.is_class() && !type.parts.empty() && type.parts.back()->is_flexible()) {
    const NativeType& array = *type.parts.back();
    const LengthContext fields = LengthContext().Inside(type, memory.address);
    const int64_t count = EvaluateLength(state_.marshal.library, array.length(), fields).value_or(0);
    const size_t array_bytes = Multiply(std::max<int64_t>(count, 0), array.element_size());
    bytes = std::max(bytes, Add(type.offsets.back(), array_bytes));
  }
  CheckValueSize(state_.marshal.limits, bytes);
  ObjectRef copy = objects.Allocate(type, bytes);
  Copy(copy->address, memory.address, bytes);
  return copy;
}

ObjectRef PointerEncoder::CopyObject(void* address, const NativeType& type, bool is_constant) {
  Library& library = state_.marshal.library;
  const v1::ClassType& spec = type.spec->class_type();
  void* copy = spec.copy().empty() ? nullptr : FunctionAt<void*(void*)>(library.Symbol(spec.copy()))(address);
  if (copy == nullptr) {
    state_.marshal.advisor.Warn(Concat("An event's item holds a ", type.name(), " that cannot be copied, and that ",
                                       "the library may destroy before you read it. Use a callback in place of the ",
                                       "stream or, if the object lasts, give that parameter the hint 'kept'."));
    return nullptr;
  }
  if (!is_constant) {
    state_.marshal.advisor.Warn(Concat("An event's item holds a copy of a ", type.name(), ", since the library may ",
                                       "destroy its own, and changes to it do not reach the library. If the object ",
                                       "lasts, give that parameter the hint 'kept'."));
  }
  ObjectRef object = state_.marshal.objects.Make(copy, type);
  object->ownership = {spec.release(), copy};
  state_.marshal.objects.Index(*object);
  return object;
}

void PointerEncoder::TakeOwnership(Object& object, const NativeType& type, void* address) {
  Library& library = state_.marshal.library;
  ObjectTable& objects = state_.marshal.objects;
  const v1::PointerType& pointer = type.spec->pointer();

  // The release function is the pointer's own, or else the declared class's, or else the actual
  // class's. Only the last of these takes the downcast address.
  const bool declared_class_releases = type.target->spec->class_type().has_release();
  const v1::ClassType& spec = (declared_class_releases ? *type.target : object.type).spec->class_type();
  Ownership ownership{.address = declared_class_releases || pointer.has_free() ? address : object.address};
  if (spec.has_release()) ownership.release = spec.release();
  if (pointer.has_free()) ownership.release = pointer.free();
  if (!ownership.release || ReleaseScope::IsReleasing(address)) return;

  const bool transferred = pointer.ownership() == v1::OWNERSHIP_OWNED && state_.purpose != EncodePurpose::kInspect;
  if (transferred) {
    if (state_.IsHostMemory(address)) return;
  } else {
    // The library gave no reference, but a class that counts references lets the host take one.
    const bool lent = pointer.ownership() == v1::OWNERSHIP_LENT && state_.purpose == EncodePurpose::kCallback;
    if (!spec.has_retain() || lent || objects.OwnershipOf(object)) return;
    library.CallWith(spec.retain(), ownership.address);
  }
  const bool owned_already = !objects.Own(object, ownership);
  if (owned_already && spec.has_retain()) library.CallWith(*ownership.release, ownership.address);
}

ObjectRef PointerEncoder::EncodeFunction(const NativeType& type, Region place, v1::Value& value) {
  void* address = Load<void*>(place.address);
  if (address == nullptr) {
    value.set_null(true);
    return nullptr;
  }
  if (auto callback = state_.marshal.callbacks.CallbackAt(address)) {
    value.set_callback(callback->id);
    state_.context.HoldCallback(std::move(callback->hold));
    return nullptr;
  }
  ObjectTable& objects = state_.marshal.objects;
  ObjectRef function = objects.Find(address, type, /*callable=*/true);
  if (!function) {
    function = objects.Make(address, type);
    function->callable = true;
    objects.Index(*function);
  }
  state_.context.SetHandle(function, *value.mutable_handle());
  return function;
}

void PointerEncoder::LinkToParties(const PartyLookup& parties) {
  for (const auto& [object, pointer] : links_) {
    const ObjectRef party = parties(pointer->party());
    if (!party) continue;
    if (pointer->ownership() == v1::OWNERSHIP_BORROWED) {
      state_.marshal.objects.Borrow(*object, party);
    } else {
      state_.marshal.objects.Keep(object.get(), {party, party.get()});
    }
  }
}

}  // namespace outrigger
