#include "objects/handle-table.h"

#include "values/failure.h"

namespace outrigger {

uint64_t HandleTable::Send(const ObjectRef& object) {
  const std::lock_guard lock(mutex_);
  if (object->id == 0) {
    if (entries_.size() >= limits_.max_handles()) {
      throw Failure::Limit("maxHandles", "handles", limits_.max_handles(), entries_.size() + 1);
    }
    object->id = ++last_id_;
  }
  Entry& entry = entries_.try_emplace(object->id, Entry{object}).first->second;
  ++entry.sends;
  return object->id;
}

void HandleTable::Release(uint64_t id, uint64_t count) {
  // This is declared first, so that the object is dropped after the lock is released.
  ObjectRef collected;
  const std::lock_guard lock(mutex_);
  const auto found = entries_.find(id);
  if (found == entries_.end()) return;
  found->second.sends -= std::min(count, found->second.sends);
  if (found->second.sends > 0) return;
  collected = std::move(found->second.object);
  collected->id = 0;
  entries_.erase(found);
}

uint64_t HandleTable::Remove(Object& object) {
  const std::lock_guard lock(mutex_);
  entries_.erase(object.id);
  return std::exchange(object.id, 0);
}

ObjectRef HandleTable::Get(uint64_t id) {
  if (ObjectRef object = Find(id)) return object;
  throw Failure(v1::ERROR_CODE_DISPOSED, "the object has been disposed");
}

ObjectRef HandleTable::Find(uint64_t id) {
  const std::lock_guard lock(mutex_);
  const auto found = entries_.find(id);
  return found == entries_.end() ? nullptr : found->second.object;
}

uint64_t HandleTable::IdOf(const Object& object) {
  const std::lock_guard lock(mutex_);
  return object.id;
}

bool HandleTable::Has(uint64_t id) {
  const std::lock_guard lock(mutex_);
  return entries_.contains(id);
}

size_t HandleTable::size() {
  const std::lock_guard lock(mutex_);
  return entries_.size();
}

std::vector<ObjectRef> HandleTable::TakeAll() {
  std::vector<ObjectRef> objects;
  const std::lock_guard lock(mutex_);
  for (auto& [id, entry] : entries_) {
    entry.object->id = 0;
    objects.push_back(std::move(entry.object));
  }
  entries_.clear();
  return objects;
}

}  // namespace outrigger
