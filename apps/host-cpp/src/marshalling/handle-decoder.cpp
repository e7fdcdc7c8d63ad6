#include "marshalling/handle-decoder.h"

#include <algorithm>

#include "checking/checker.h"

namespace outrigger {

namespace {

bool IsSentinel(int64_t number, bool for_windows) {
  constexpr int64_t kMaxSentinel = 4096;
  if (number >= -kMaxSentinel && number <= kMaxSentinel) return true;
  if (!for_windows) return false;
  const bool is_resource_id = number >= 0 && number <= UINT16_MAX;
  const int64_t without_low_byte = number & ~int64_t{0xFF};
  const bool is_registry_key = without_low_byte == INT32_MIN || without_low_byte == -int64_t{INT32_MIN};
  return is_resource_id || is_registry_key;
}

}  // namespace

bool DecodeSentinel(const TypeTable& types, const v1::Value& value, void* place) {
  if (!value.has_int64()) return false;
  if (!IsSentinel(value.int64(), types.is_for_windows())) {
    throw Failure::Expected("a handle, since a number is not an address", value);
  }
  // Every sentinel fits 32 bits, and 64-bit Windows widens a registry key with its sign.
  Store<intptr_t>(place, static_cast<int32_t>(value.int64()));
  return true;
}

void HandleDecoder::DecodeObject(const NativeType& type, const v1::Value& value, Region place) {
  const v1::PointerType& pointer = type.spec->pointer();
  const NativeType& target = *type.target;
  const ObjectRef object = value.has_handle() ? state_.marshal.handles.Get(value.handle().id())
                                              : state_.marshal.callbacks.Implement(target, value.implementation());

  // If the pointer does not say how long an implementation is used, it lives as a callback would.
  Lifetime lifetime{v1::SCOPE_UNSPECIFIED};
  if (value.has_implementation() && pointer.ownership() == v1::OWNERSHIP_UNSPECIFIED) {
    lifetime = state_.callback_lifetime;
    if (lifetime.scope == v1::SCOPE_UNSPECIFIED) lifetime = {v1::SCOPE_CLIENT};
  }
  const LifetimeOverride scope(state_, lifetime);

  const Region memory = LendObject(object, target, /*is_exposed=*/true);
  if (!pointer.constant() && state_.depth == 0 && !object->type.number) {
    state_.context.changeable.push_back(object.get());
  }
  size_t count = memory.Count(target.size);
  // An address just past the end of an array is valid, but a struct must be there in full.
  if (count == 0 && (target.is_class() || memory.size != 0)) RequireRoom(memory, 1, target.size);
  // A C++ object that the client owns was made alone, and is no part of an array.
  const bool is_cpp_array = !target.complete && HasExplicitCount(type.length());
  if (is_cpp_array) {
    const Ownership ownership = state_.marshal.objects.OwnershipOf(*object);
    if (ownership.release || ownership.holder != nullptr) count = 1;
  }
  state_.AddExtent(type, count, count, /*terminated=*/false);
  Store(place.address, memory.address);
  if (pointer.ownership() == v1::OWNERSHIP_SHARED) Share(*object, memory.address, place);
  if (pointer.ownership() == v1::OWNERSHIP_OWNED) Transfer(object, pointer, place);
}

void HandleDecoder::Share(const Object& object, void* address, Region place) {
  const Ownership ownership = state_.marshal.objects.OwnershipOf(object);
  if (ownership.holder == nullptr && !ownership.release) {
    throw Failure::Expected("an object that the client owns or shares", "one that it has only borrowed");
  }
  Store(place.address, SharedPointer{address, ownership.holder});
}

void HandleDecoder::Transfer(const ObjectRef& object, const v1::PointerType& pointer, Region place) {
  ObjectTable& objects = state_.marshal.objects;
  if (objects.OwnershipOf(*object).holder != nullptr) {
    throw Failure::Expected("an object that the library can take", "one that a shared_ptr owns");
  }
  // If the library freed a borrowed object, the object's owner would free it again. Any other
  // function that takes a borrowed object is assumed to detach it from its owner.
  if (pointer.has_free() && objects.IsBorrowed(*object)) {
    throw Failure::Expected("an object that the client owns", "one that it has only borrowed");
  }
  std::vector<OwnershipTransfer>& transfers = state_.context.transfers;
  const auto is_same = [&](const OwnershipTransfer& transfer) { return transfer.object == object; };
  if (std::any_of(transfers.begin(), transfers.end(), is_same)) {
    throw Failure::Invalid("the library cannot take one object twice");
  }
  transfers.push_back({object});
  // Guarded memory cannot be freed by the library, so that gets a copy on the heap.
  const std::shared_ptr<Buffer> memory = objects.OwnershipOf(*object).memory;
  if (!memory || !memory->is_guarded() || memory->data() != object->address) return;
  Store(place.address, state_.context.transferred_buffers.emplace_back(Buffer::CopyOf(memory->bytes()))->data());
}

Region HandleDecoder::LendHandle(const v1::Value& value, const NativeType& expected, bool is_exposed) {
  return LendObject(state_.marshal.handles.Get(value.handle().id()), expected, is_exposed);
}

Region HandleDecoder::LendObject(const ObjectRef& object, const NativeType& expected, bool is_exposed) {
  Library& library = state_.marshal.library;
  const bool fits = object->callable ? expected.is_void : library.types().Fits(object->type, expected);
  if (!fits) {
    throw Failure::Expected(Concat("a handle to ", expected.name()), Concat("a handle to ", object->type.name()));
  }
  state_.context.loans.push_back({{object, object.get()}, nullptr, state_.lifetime, state_.origin});
  if (auto allocation = is_exposed ? state_.marshal.objects.Expose(*object) : nullptr) {
    if (state_.kind == Provenance::Kind::kArgument) allocation->Relabel(state_.site());
    state_.context.allocations.push_back(std::move(allocation));
  }
  if (Checker* checker = Checker::Active()) checker->NotePassed(object->address, state_.site(), library.contract());
  if (!state_.first_object) state_.first_object = object;
  void* address = library.Upcast(object->address, object->type, expected).value_or(object->address);
  return object->region().After(Distance(object->address, address));
}

void HandleDecoder::DecodeFunction(const NativeType& type, const v1::Value& value, Region place) {
  if (value.has_null()) return Store<void*>(place.address, nullptr);
  if (DecodeSentinel(state_.marshal.library.types(), value, place.address)) return;
  const MarshalContext& marshal = state_.marshal;
  const CallPlan& plan = marshal.library.PlanOf(type);
  if (value.has_handle()) {
    const ObjectRef function = marshal.handles.Get(value.handle().id());
    if (!function->callable) throw Failure::Expected("a function", Concat("a handle to ", function->type.name()));
    if (!plan.invoker.Matches(marshal.library.PlanOf(function->type).invoker)) {
      throw Failure::Expected("a function of this signature", "one of another");
    }
    return Store(place.address, function->address);
  }
  if (value.has_sink() && !plan.result.is_void) {
    throw Failure::Expected("a function, since the library waits for its result", value);
  }
  const std::shared_ptr<FunctionArgument> function = marshal.callbacks.FunctionFor(value);
  Store(place.address, function->PointerFor(plan));
  state_.context.loans.push_back({{function}, function.get(), state_.callback_lifetime, state_.origin});
}

}  // namespace outrigger
