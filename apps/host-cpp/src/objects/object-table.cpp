#include "objects/object-table.h"

#include <algorithm>

#include "objects/release-scope.h"
#include "platform/fork-guard.h"

namespace outrigger {

namespace {

// Deleting an object drops the objects that it holds, and such a chain may be of any length. To
// spare the stack, objects beyond this depth are left for the outermost deletion to finish.
constexpr size_t kMaxNestedDestructions = 64;
thread_local size_t nested_destructions = 0;
// It belongs to the outermost deletion. MinGW cannot safely destroy a thread-local vector.
thread_local std::vector<Object*>* postponed_destructions = nullptr;

void DeleteObject(Object* object) {
  if (nested_destructions == kMaxNestedDestructions) return postponed_destructions->push_back(object);
  std::vector<Object*> postponed;
  if (nested_destructions == 0) postponed_destructions = &postponed;
  ++nested_destructions;
  delete object;
  while (!postponed.empty()) {
    const Object* next = postponed.back();
    postponed.pop_back();
    delete next;
  }
  if (--nested_destructions == 0) postponed_destructions = nullptr;
}

}  // namespace

ObjectRef ObjectTable::Make(void* address, const NativeType& type) {
  // The deleter holds the table, so the table lives as long as any of its objects.
  return {new Object(address, type), [objects = shared_from_this()](Object* object) { objects->Destroy(object); }};
}

void ObjectTable::Index(Object& object, bool lent) {
  const std::lock_guard lock(mutex_);
  object.serial = ++last_serial_;
  if (lent) object.lending_thread = std::this_thread::get_id();
  by_address_.emplace(object.address, &object);
}

void ObjectTable::Unindex(const Object& object) {
  const auto [first, last] = by_address_.equal_range(object.address);
  const auto found = std::find_if(first, last, [&](const auto& entry) { return entry.second == &object; });
  if (found != last) by_address_.erase(found);
  const auto allocation = allocations_.find(Numeric(object.address));
  if (allocation != allocations_.end() && allocation->second == &object) allocations_.erase(allocation);
}

ObjectRef ObjectTable::Find(void* address, const NativeType& type, bool callable) {
  const std::lock_guard lock(mutex_);
  const auto [first, last] = by_address_.equal_range(address);
  Object* best = nullptr;
  for (auto entry = first; entry != last; ++entry) {
    Object& object = *entry->second;
    const bool lent = object.lending_thread != std::thread::id();
    const bool lent_elsewhere = lent && object.lending_thread != std::this_thread::get_id();
    if (lent_elsewhere || object.callable != callable || object.weak_from_this().expired()) continue;
    // An object that the client does not own may have been freed long ago, and a `void*` with the
    // same address is too little evidence that it is still there.
    const bool related =
        type.is_void ? static_cast<bool>(object.ownership) : library_.types().Derives(object.type, type);
    // An object of exactly this type is preferred to one of a derived type.
    if (&object.type == &type || (related && best == nullptr)) best = &object;
  }
  return best == nullptr ? nullptr : best->weak_from_this().lock();
}

ObjectRef ObjectTable::Allocate(const NativeType& type, size_t bytes, Placement placement) {
  // Bytes may be filled to the last with text, for a library that reads up to a zero.
  const size_t spare = type.size == 1 ? 1 : 0;
  auto memory = std::make_shared<Buffer>(bytes, type.alignment, spare, placement);
  memory->Label({Provenance::Kind::kAllocation});
  ObjectRef object = Make(memory->data(), type);
  object->size = bytes;
  object->ownership.memory = std::move(memory);
  Index(*object);
  const std::lock_guard lock(mutex_);
  allocations_[Numeric(object->address)] = object.get();
  return object;
}

std::shared_ptr<Buffer> ObjectTable::Expose(Object& object) {
  const std::lock_guard lock(mutex_);
  Object& owner = OutermostOwnerOf(object);
  if (!owner.is_allocation || owner.is_disposed || owner.invalidated) return nullptr;
  keep_alives_.Pin(owner.shared_from_this());
  return owner.ownership.memory;
}

ObjectRef ObjectTable::AllocationAt(const void* address) {
  const std::lock_guard lock(mutex_);
  const auto after = allocations_.upper_bound(Numeric(address));
  if (after == allocations_.begin()) return nullptr;
  Object& nearest = *std::prev(after)->second;
  return Distance(nearest.address, address) <= nearest.size ? nearest.weak_from_this().lock() : nullptr;
}

bool ObjectTable::Own(Object& object, Ownership ownership) {
  // An owned object is no longer borrowed. Its former owner is dropped after the lock is released.
  ObjectRef former_owner;
  const std::lock_guard lock(mutex_);
  if (object.ownership) return false;
  object.ownership = std::move(ownership);
  object.lending_thread = {};
  former_owner = std::move(object.owner);
  if (former_owner) former_owner->borrowers.erase(&object);
  return true;
}

Ownership ObjectTable::OwnershipOf(const Object& object) {
  const std::lock_guard lock(mutex_);
  return object.ownership;
}

std::optional<uint32_t> ObjectTable::ReleaserOf(const Object& object) {
  const std::lock_guard lock(mutex_);
  return object.ownership.release ? object.ownership.release : object.disposer;
}

void ObjectTable::SetDisposer(Object& object, uint32_t member) {
  const std::lock_guard lock(mutex_);
  object.disposer = member;
}

bool ObjectTable::IsBorrowed(const Object& object) {
  const std::lock_guard lock(mutex_);
  return object.owner != nullptr;
}

void ObjectTable::Borrow(Object& object, const ObjectRef& owner) {
  const std::lock_guard lock(mutex_);
  if (!owner || object.ownership || object.owner || owner.get() == &object) return;
  // An object cannot live inside something that lives inside it.
  if (!object.borrowers.empty() && &OutermostOwnerOf(*owner) == &object) return;
  object.owner = owner;
  owner->borrowers.insert(&object);
}

void ObjectTable::Keep(Object* keeper, const KeepAliveKey& key, std::vector<KeepAlive> targets) {
  // This is declared first, so that the links are dropped after the lock is released.
  std::vector<KeepAlive> replaced;
  const std::lock_guard lock(mutex_);
  replaced = keep_alives_.Replace(keeper, key, targets);
}

void ObjectTable::Keep(Object* keeper, KeepAlive target) {
  // The key is the target's own address, so no link to anything else can replace this one.
  const KeepAliveKey key{Numeric(target.hold.get()), UINT32_MAX, SIZE_MAX};
  Keep(keeper, key, {std::move(target)});
}

void ObjectTable::KeepCopies(CopyUse use) {
  CopyGroups dropped;
  const std::lock_guard lock(mutex_);
  dropped = copies_.Record(std::move(use));
  if (copies_.has_over_budget()) has_over_budget_ = true;
}

std::vector<uint32_t> ObjectTable::TakeOverBudget() {
  if (!has_over_budget_) return {};
  const std::lock_guard lock(mutex_);
  has_over_budget_ = false;
  return copies_.TakeOverBudget();
}

std::vector<WatchedCopy> ObjectTable::ExchangeWatched(Object& object, std::vector<WatchedCopy> watched) {
  const std::lock_guard lock(mutex_);
  if (!object.copies) return {};
  object.is_watched = !watched.empty();
  return std::exchange(object.copies->watched, std::move(watched));
}

size_t ObjectTable::WeightOf(const Object& object) {
  const std::lock_guard lock(mutex_);
  size_t bytes = object.is_allocation ? object.size.load() : 0;
  if (!object.copies) return bytes;
  // The last origin is the object's own. The others are counted for the objects that they came from.
  for (const CopyGroups* origins : {&object.copies->first_origins, &object.copies->latest_origins}) {
    if (!origins->empty()) bytes += origins->back()->bytes;
  }
  return bytes + object.copies->kept.bytes();
}

std::vector<ObjectRef> ObjectTable::End(const ObjectRef& object, EndReason reason) {
  std::vector<Hold> dropped;
  std::vector<ObjectRef> ended{object};
  const std::lock_guard lock(mutex_);
  const bool ends_in_library = reason == EndReason::kTaken || reason == EndReason::kReleased;
  object->is_disposed = reason == EndReason::kDisposed || reason == EndReason::kReleased;
  if (reason == EndReason::kDisposed && object->disposer && !object->ownership) {
    object->ownership = {object->disposer, object->address};
  }
  const bool disposes_owned = !ends_in_library && object->ownership;
  // `ended` grows during the loop, so it reaches the borrowers of borrowers too.
  for (size_t index = 0; index < ended.size(); ++index) {
    Object& next = *ended[index];
    for (Object* borrower : next.borrowers) {
      if (ObjectRef alive = borrower->weak_from_this().lock()) ended.push_back(std::move(alive));
    }
    if (ends_in_library) next.invalidated = true;
    // Something may keep an owned object alive after it is disposed. It stays in the index, so
    // that it is still the same object when the library next returns it.
    if (index > 0 || !disposes_owned) Unindex(next);
  }
  if (reason == EndReason::kDisposed && !disposes_owned) KeepAliveGraph::DropArgumentCopies(*object, dropped);
  // The library may go on using what an object points to, unless the object is destroyed. An implementation
  // needs no pin when the library takes it, because the shim holds its functions.
  const bool is_destroyed = disposes_owned || reason == EndReason::kReleased || object->implements;
  const bool keeps = !object->keep_alives.empty() || (reason == EndReason::kTaken && object->copies);
  if (keeps && !is_destroyed) {
    keep_alives_.Pin(object);
  } else {
    keep_alives_.Unpin(object, dropped);
  }
  if (ends_in_library) {
    // Freeing the object is no longer the host's job.
    Ownership& ownership = object->ownership;
    if (ownership.memory && ownership.memory->data() == object->address) ownership.memory->Disown();
    ownership.release.reset();
  }
  return ended;
}

void ObjectTable::Close(std::vector<ObjectRef> objects) {
  std::vector<Hold> dropped;
  std::unique_lock lock(mutex_);
  KeepAliveLinks client_links = keep_alives_.Close(objects, dropped);
  std::sort(objects.begin(), objects.end(),
            [](const auto& left, const auto& right) { return left->serial < right->serial; });
  lock.unlock();
  dropped.clear();
  while (!objects.empty()) objects.pop_back();
  // These go last, since any of the others may have been using them.
  client_links.clear();
}

void ObjectTable::Destroy(Object* object) {
  // In a forked child, the library thread does not exist and the lock may be held for ever.
  if (ForkGuard::IsChild()) return;
  std::unique_lock lock(mutex_);
  Unindex(*object);
  if (object->owner) object->owner->borrowers.erase(object);
  CopyGroups dropped;
  if (object->copies && !object->ownership && !object->is_disposed) dropped = copies_.Adopt(*object);
  if (copies_.has_over_budget()) has_over_budget_ = true;
  lock.unlock();
  const auto release = [object, &library = library_] {
    if (object->ownership.release) {
      const ReleaseScope scope(object->ownership.address);
      library.CallWith(*object->ownership.release, object->ownership.address);
    }
    if (object->ownership.holder != nullptr) library.shim()->release_holder(object->ownership.holder);
    DeleteObject(object);
  };
  const bool runs_library_code = object->ownership.release || object->ownership.holder != nullptr;
  if (runs_library_code && !Scheduler::IsLibraryThread()) return scheduler_.library.Post(release);
  release();
}

}  // namespace outrigger
