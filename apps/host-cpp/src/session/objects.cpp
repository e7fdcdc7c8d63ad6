#include "session/objects.h"

#include <algorithm>

#include "platform/fork-guard.h"
#include "session/releasing.h"

namespace outrigger {

namespace {

// A chain of objects may be any length, so beyond this depth the outermost destruction takes over.
constexpr size_t kMostNestedDestructions = 64;
thread_local size_t nested_destructions = 0;
thread_local std::vector<Object*> postponed_destructions;

void DeleteObject(Object* object) {
  if (nested_destructions == kMostNestedDestructions) return postponed_destructions.push_back(object);
  ++nested_destructions;
  delete object;
  while (nested_destructions == 1 && !postponed_destructions.empty()) {
    const Object* next = postponed_destructions.back();
    postponed_destructions.pop_back();
    delete next;
  }
  --nested_destructions;
}

}  // namespace

ObjectRef Objects::Make(void* address, const NativeType& type) {
  return {new Object(address, type), [objects = shared_from_this()](Object* object) { objects->Destroy(object); }};
}

void Objects::Index(Object& object, bool lent) {
  const std::lock_guard lock(mutex_);
  object.serial = ++last_serial_;
  if (lent) object.lender = std::this_thread::get_id();
  by_address_.emplace(object.address, &object);
}

void Objects::Unindex(const Object& object) {
  const auto [first, last] = by_address_.equal_range(object.address);
  const auto found = std::find_if(first, last, [&](const auto& entry) { return entry.second == &object; });
  if (found != last) by_address_.erase(found);
  const auto allocation = allocations_.find(Numeric(object.address));
  if (allocation != allocations_.end() && allocation->second == &object) allocations_.erase(allocation);
}

ObjectRef Objects::Find(void* address, const NativeType& type, bool callable) {
  const std::lock_guard lock(mutex_);
  const auto [first, last] = by_address_.equal_range(address);
  Object* best = nullptr;
  for (auto entry = first; entry != last; ++entry) {
    Object& object = *entry->second;
    const bool lent_elsewhere = object.lender != std::thread::id() && object.lender != std::this_thread::get_id();
    if (lent_elsewhere || object.callable != callable || object.weak_from_this().expired()) continue;
    // An object that the client does not own may be long gone, and `void*` is too little to go by.
    const bool related = type.is_void ? static_cast<bool>(object.claim) : library_.types().Derives(object.type, type);
    if (&object.type == &type || (related && best == nullptr)) best = &object;
  }
  return best == nullptr ? nullptr : best->weak_from_this().lock();
}

ObjectRef Objects::Allocate(const NativeType& type, size_t bytes) {
  auto memory = std::make_shared<Buffer>(bytes, type.alignment);
  ObjectRef object = Make(memory->data(), type);
  object->size = bytes;
  object->claim.memory = std::move(memory);
  Index(*object);
  const std::lock_guard lock(mutex_);
  allocations_[Numeric(object->address)] = object.get();
  return object;
}

ObjectRef Objects::AllocationAt(const void* address) {
  const std::lock_guard lock(mutex_);
  const auto after = allocations_.upper_bound(Numeric(address));
  if (after == allocations_.begin()) return nullptr;
  Object& nearest = *std::prev(after)->second;
  return Distance(nearest.address, address) <= nearest.size ? nearest.weak_from_this().lock() : nullptr;
}

bool Objects::Own(Object& object, Claim claim) {
  ObjectRef former_owner;
  const std::lock_guard lock(mutex_);
  if (object.claim) return false;
  object.claim = std::move(claim);
  object.lender = {};
  former_owner = std::move(object.owner);
  if (former_owner) former_owner->borrowers.erase(&object);
  return true;
}

Claim Objects::ClaimOn(const Object& object) {
  const std::lock_guard lock(mutex_);
  return object.claim;
}

bool Objects::IsBorrowed(const Object& object) {
  const std::lock_guard lock(mutex_);
  return object.owner != nullptr;
}

void Objects::Borrow(Object& object, const ObjectRef& owner) {
  const std::lock_guard lock(mutex_);
  if (!owner || object.claim || object.owner || owner.get() == &object) return;
  if (!object.borrowers.empty() && &RootOf(*owner) == &object) return;
  object.owner = owner;
  owner->borrowers.insert(&object);
}

std::vector<ObjectRef> Objects::End(const ObjectRef& object, Ending ending) {
  std::vector<Hold> dropped;
  std::vector<ObjectRef> ended{object};
  const std::lock_guard lock(mutex_);
  const bool keeps_claim = ending == Ending::kDisposed && object->claim;
  for (size_t index = 0; index < ended.size(); ++index) {
    Object& next = *ended[index];
    for (Object* borrower : next.borrowers) {
      if (ObjectRef alive = borrower->weak_from_this().lock()) ended.push_back(std::move(alive));
    }
    if (ending != Ending::kDisposed) next.gone = true;
    // An owned object that something keeps is still the same object when the library next returns it.
    if (index > 0 || !keeps_claim) Unindex(next);
  }
  // The shim holds the functions of an implementation that the library has taken.
  if (keeps_claim || ending == Ending::kReleased || object->implements) {
    Untangle(*object, dropped);
    pinned_.erase(object);
  } else if (!object->kept.empty() && !closed_) {
    pinned_.insert(object);
  }
  if (ending != Ending::kDisposed) {
    if (object->claim.memory && object->claim.memory->data() == object->address) object->claim.memory->Disown();
    object->claim.release.reset();
  }
  return ended;
}

void Objects::Close(std::vector<ObjectRef> objects) {
  std::vector<Hold> dropped;
  std::unique_lock lock(mutex_);
  closed_ = true;
  const auto add = [&](Object* object) {
    if (object != nullptr) objects.push_back(object->shared_from_this());
  };
  for (const ObjectRef& keeper : pinned_) {
    add(keeper.get());
    Untangle(*keeper, dropped);
  }
  pinned_.clear();
  auto kept_for_client = std::exchange(kept_for_client_, {});
  std::sort(objects.begin(), objects.end(),
            [](const auto& left, const auto& right) { return left->serial < right->serial; });
  lock.unlock();
  dropped.clear();
  while (!objects.empty()) objects.pop_back();
  // These go last, since any of the others may have been using them.
  kept_for_client.clear();
}

void Objects::Destroy(Object* object) {
  if (ForkGuard::IsChild()) return;
  std::unique_lock lock(mutex_);
  Unindex(*object);
  if (object->owner) object->owner->borrowers.erase(object);
  lock.unlock();
  const auto release = [object, &library = library_] {
    if (object->claim.release) {
      const Releasing releasing(object->claim.address);
      library.CallWith(*object->claim.release, object->claim.address);
    }
    if (object->claim.holder != nullptr) library.shim()->release_holder(object->claim.holder);
    DeleteObject(object);
  };
  const bool runs_library_code = object->claim.release || object->claim.holder != nullptr;
  if (runs_library_code && !Scheduler::IsLibraryThread()) return scheduler_.library.Post(release);
  release();
}

}  // namespace outrigger
