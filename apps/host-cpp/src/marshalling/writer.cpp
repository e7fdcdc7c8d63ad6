#include "marshalling/writer.h"

namespace outrigger {

bool WriteSentinel(const v1::Value& value, void* place) {
  constexpr int64_t kMost = 4096;
  if (!value.has_int64()) return false;
  if (value.int64() < -kMost || value.int64() > kMost)
    throw Failure::Expected("a handle, since a number is not an address", value);
  Store(place, value.int64());
  return true;
}

void Writer::BeginParameter(size_t index, const Surroundings& call, Term callbacks, Term memory) {
  origin_ = index;
  call_ = call;
  callback_term_ = callbacks;
  term_ = memory;
  subject_ = nullptr;
}

void Writer::BeginStore(Region memory) {
  stored_ = memory;
  term_ = {v1::SCOPE_REPLACED};
}

void Writer::Write(const NativeType& type, const v1::Value& value, Region place) {
  if (type.number) return WriteNumber(type.number, value, place.address);
  NoteOverwritten(type, place);
  switch (type.kind) {
    case v1::Type::kText:
    case v1::Type::kSequence: return WriteElements(type, value, place);
    case v1::Type::kClassType: return WriteRecord(type, value, place, true);
    case v1::Type::kPointer: return WritePointer(type, value, place);
    case v1::Type::kCell: return WriteCell(type, value, place);
    case v1::Type::kOptional: return Store(place.address, value.has_null() ? nullptr : CopyValue(*type.target, value));
    case v1::Type::kTuple: return WriteParts(type, value, place);
    case v1::Type::kMap: return WriteMap(type, value, place);
    case v1::Type::kChoice: return WriteChoice(type, value, place);
    case v1::Type::kFunction: return WriteFunction(type, value, place);
    default: throw Failure::Expected("no value", value);
  }
}

void Writer::Overwrite(const NativeType& type, const v1::Value& value, Region place) {
  if (type.is_class()) return WriteRecord(type, value, place, false);
  Write(type, value, place);
}

void Writer::NoteOverwritten(const NativeType& type, Region place) {
  if (type.is_class() || type.is_inline() || !stored_.Contains(place.address)) return;
  origin_ = Distance(stored_.address, place.address);
  inbound_.loans.push_back({.origin = origin_});
}

void* Writer::Lend(std::shared_ptr<Buffer> buffer) {
  void* data = buffer->data();
  if (term_.scope != v1::SCOPE_CALL) inbound_.loans.push_back({{buffer}, nullptr, term_, origin_});
  inbound_.temporaries.Add(std::move(buffer));
  return data;
}

void* Writer::CopyValue(const NativeType& type, const v1::Value& value) {
  auto buffer = std::make_shared<Buffer>(SizeFor(type, value), type.alignment);
  Write(type, value, buffer->region());
  return Lend(std::move(buffer));
}

void Writer::WriteParts(const NativeType& type, const v1::Value& value, Region place) {
  const DepthGuard guard(session_.limits, depth_);
  if (!value.has_list() || static_cast<size_t>(value.list().items_size()) != type.parts.size()) {
    throw Failure::Expected(Concat("an array of ", type.parts.size(), " items"), value);
  }
  for (size_t index = 0; const v1::Value& item : value.list().items()) {
    Write(*type.parts[index], item, place.Slice(type.offsets[index], type.parts[index]->size));
    ++index;
  }
}

void Writer::WriteMap(const NativeType& type, const v1::Value& value, Region place) {
  const DepthGuard guard(session_.limits, depth_);
  const v1::Map& map = value.map();
  if (!value.has_map() || map.keys_size() != map.values_size()) throw Failure::Expected("a Map", value);
  const auto count = static_cast<size_t>(map.keys_size());
  CheckValueSize(session_.limits, Multiply(count, type.entry_size));
  auto buffer = std::make_shared<Buffer>(count * type.entry_size, type.entry_alignment);
  for (int index = 0; index < map.keys_size(); ++index) {
    const Region entry = buffer->region().After(index * type.entry_size);
    Write(*type.parts[0], map.keys(index), entry.Slice(type.offsets[0], type.parts[0]->size));
    Write(*type.parts[1], map.values(index), entry.Slice(type.offsets[1], type.parts[1]->size));
  }
  Store(place.address, Counted{Lend(std::move(buffer)), count});
}

void Writer::WriteChoice(const NativeType& type, const v1::Value& value, Region place) {
  const auto chosen = std::find_if(type.parts.begin(), type.parts.end(), [&](const NativeType* alternative) {
    return value.has_typed() && alternative->index == value.typed().type().type();
  });
  if (chosen == type.parts.end()) throw Failure::Expected("one of its alternatives", value);
  void* content = (*chosen)->is_void ? nullptr : CopyValue(**chosen, value.typed().value());
  Store(place.address, Chosen{static_cast<size_t>(chosen - type.parts.begin()), content});
}

void Writer::WriteFunction(const NativeType& type, const v1::Value& value, Region place) {
  if (value.has_null()) return Store<void*>(place.address, nullptr);
  if (WriteSentinel(value, place.address)) return;
  const CallPlan& plan = session_.library.PlanOf(type);
  if (value.has_handle()) {
    const ObjectRef function = session_.handles.Get(value.handle().id());
    if (!function->callable) throw Failure::Expected("a function", Concat("a handle to ", function->type.name()));
    if (!plan.invoker.Matches(session_.library.PlanOf(function->type).invoker)) {
      throw Failure::Expected("a function of this signature", "one of another");
    }
    return Store(place.address, function->address);
  }
  if (value.has_sink() && !plan.result.is_void)
    throw Failure::Expected("a function, since the library waits for its result", value);
  const std::shared_ptr<Listener> listener = session_.callbacks.ListenerFor(value);
  Store(place.address, listener->PointerFor(plan));
  inbound_.loans.push_back({{listener}, listener.get(), callback_term_, origin_});
}

}  // namespace outrigger
