#include "session/link-table.h"

#include <algorithm>

namespace outrigger {

void LinkTable::Remember(const v1::Result& result) {
  const v1::Handle& handle = result.value().handle();
  const std::lock_guard lock(mutex_);
  // A native handle has exactly one type.
  if (handle.types_size() == 1) {
    if (!entries_) entries_ = std::make_unique<Entries>();
    (*entries_)[result.id() % entries_->size()] = {result.id(), handle.types(0).type(), handle.id()};
  } else if (Entry* stale = Find(result.id())) {
    // Ids wrap round, so this is the result of a much older call.
    *stale = {};
  }
}

bool LinkTable::Resolve(v1::Call& call) {
  if (call.links().empty()) return true;
  const std::lock_guard lock(mutex_);
  if (!std::all_of(call.links().begin(), call.links().end(), [this](const v1::Link& link) { return Holds(link); })) {
    return false;
  }
  call.set_target(HandleFor(call.target()));
  Substitute(*call.mutable_arguments());
  return true;
}

LinkTable::Entry* LinkTable::Find(uint32_t call) const {
  if (!entries_) return nullptr;
  Entry& entry = (*entries_)[call % entries_->size()];
  return entry.call == call && entry.handle != 0 ? &entry : nullptr;
}

bool LinkTable::Holds(const v1::Link& link) const {
  const Entry* entry = Find(link.call());
  if (entry == nullptr || link.types_size() != 1) return false;
  return link.types(0).type() == entry->type && link.types(0).arguments().empty();
}

uint64_t LinkTable::HandleFor(uint64_t id) const {
  constexpr uint64_t kFirstLinkedId = uint64_t{1} << 52U;
  const uint64_t call = id - kFirstLinkedId;
  const Entry* entry = call <= UINT32_MAX ? Find(static_cast<uint32_t>(call)) : nullptr;
  return entry == nullptr ? id : entry->handle;
}

// Only fields that are present are touched. The parser has limited how deeply they nest.
void LinkTable::Substitute(v1::Value& value) const {
  switch (value.kind_case()) {
    case v1::Value::kHandle: return Substitute(*value.mutable_handle());
    case v1::Value::kList: return Substitute(*value.mutable_list()->mutable_items());
    case v1::Value::kMap:
      Substitute(*value.mutable_map()->mutable_keys());
      return Substitute(*value.mutable_map()->mutable_values());
    case v1::Value::kRecord:
      for (v1::Entry& entry : *value.mutable_record()->mutable_entries()) {
        if (entry.has_value()) Substitute(*entry.mutable_value());
      }
      return;
    case v1::Value::kCell:
      if (value.cell().has_value()) Substitute(*value.mutable_cell()->mutable_value());
      if (value.cell().has_pointer()) Substitute(*value.mutable_cell()->mutable_pointer());
      return;
    case v1::Value::kTyped:
      if (value.typed().has_value()) Substitute(*value.mutable_typed()->mutable_value());
      return;
    default: return;
  }
}

void LinkTable::Substitute(google::protobuf::RepeatedPtrField<v1::Value>& values) const {
  for (v1::Value& value : values) Substitute(value);
}

}  // namespace outrigger
