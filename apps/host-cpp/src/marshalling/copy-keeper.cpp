#include "marshalling/copy-keeper.h"

#include <algorithm>

#include "checking/checker.h"
#include "library/names.h"

namespace outrigger {

namespace {

size_t HashOf(const Buffer& buffer) { return std::hash<std::string_view>()(buffer.bytes()); }

}  // namespace

Failure OverrunFailure(const Library& library, const Buffer& memory) {
  const Provenance provenance = memory.provenance();
  if (Checker* checker = Checker::Active()) checker->ReportOverrun(provenance, memory.size(), memory.size());
  return Failure::Invalid(DescribeOverrun(library.contract(), provenance, memory.size()));
}

void CopyKeeper::BeforeCall() {
  const std::vector<StorableCopy>& storable = arguments_.decoding.storable;
  if (storable.empty() || !context_.marshal.library.probation().Covers(member_)) return;
  // The strings of a long array would push all else out of the quarantine.
  constexpr size_t kMostSuspects = 8;
  for (const StorableCopy& copy : std::span(storable).first(std::min(storable.size(), kMostSuspects))) {
    copy.buffer->Suspect();
  }
}

bool CopyKeeper::IsNeeded() const {
  bool is_needed = !arguments_.decoding.storable.empty();
  ForEachGiven([&](const Object& object) { is_needed = is_needed || object.has_copies; });
  return is_needed;
}

void CopyKeeper::Keep(v1::Storing storing, const std::vector<ObjectRef>& returned) {
  const DecodeContext& decoding = arguments_.decoding;
  if (decoding.storable.empty() && returned.empty() && storing == v1::STORING_UNSPECIFIED) return;
  CopyUse use{member_, storing, storing == v1::STORING_SETS ? KeyOfSetter() : 0};
  for (const StorableCopy& copy : decoding.storable) use.copies.push_back(copy.buffer);
  ForEachGiven([&](Object& object) { use.given.push_back(&object); });
  if (receiver_.object) use.changed.push_back(receiver_.object.get());
  use.changed.insert(use.changed.end(), decoding.changeable.begin(), decoding.changeable.end());
  for (const ObjectRef& object : returned) use.returned.push_back(object.get());
  // With no object to go by, a host that checks lets the copies go, and so finds out whether a hint is needed.
  const bool sets_global = storing == v1::STORING_SETS && Checker::Active() == nullptr;
  if (use.changed.empty() && use.returned.empty() && !sets_global) return;

  std::vector<Object*> keepers = use.changed;
  keepers.insert(keepers.end(), use.returned.begin(), use.returned.end());
  const bool is_made = !returned.empty() && std::ranges::count(use.given, returned.front().get()) == 0;
  Object* const subject = storing == v1::STORING_UNSPECIFIED || use.changed.empty() ? nullptr : use.changed.front();
  context_.marshal.objects.KeepCopies(std::move(use));
  if (Object* watcher = is_made ? returned.front().get() : subject) Watch(*watcher);
  if (decoding.storable.empty()) return;
  for (Object* keeper : keepers) context_.encoding.Weigh(*keeper, context_.marshal.objects.WeightOf(*keeper));
}

uint64_t CopyKeeper::KeyOfSetter() const {
  const CallPlan& plan = *arguments_.call.plan;
  const DecodeContext& decoding = arguments_.decoding;
  const auto is_length = [&](size_t index) {
    return std::ranges::any_of(plan.parameters, [&](const NativeType* type) {
      return type->length().has_parameter() && type->length().parameter() == index;
    });
  };
  uint64_t key = 1;
  const auto mix = [&](uint64_t part) { key = (key ^ part ^ (key >> 29U)) * 0x9E3779B97F4A7C15; };
  for (size_t index = 0; index < plan.parameters.size(); ++index) {
    const NumberKind number = plan.parameters[index]->number;
    if (number.is_integer() && !is_length(index)) mix(LoadInteger(number, arguments_.call.argument(index)));
  }
  if (decoding.storable.empty()) return key;
  ForEachGiven([&](const Object& object) { mix(Numeric(object.address)); });
  // A name is short. Anything longer is content, which the next call replaces.
  constexpr size_t kLongestName = 1024;
  const StorableCopy& first = decoding.storable.front();
  mix(first.parameter);
  const bool is_name = first.parameter != decoding.storable.back().parameter && first.buffer->size() <= kLongestName;
  if (is_name) mix(HashOf(*first.buffer));
  return key;
}

// An object that was made or set up with an output array usually fills it soon. Each look at a copy reads all
// of it, so a large one gets only a few.
void CopyKeeper::Watch(Object& object) {
  constexpr size_t kBytesRead = size_t{1} << 20U;
  std::vector<WatchedCopy> watched;
  for (const StorableCopy& copy : arguments_.decoding.storable) {
    const auto is_sent_back = [&](const Slot& slot) { return slot.region.address == copy.buffer->data(); };
    if (!copy.is_outermost || copy.buffer->size() > KeptCopies::kBudget) continue;
    if (std::ranges::none_of(arguments_.decoding.slots, is_sent_back)) continue;
    const auto calls = static_cast<int>(std::clamp<size_t>(kBytesRead / (copy.buffer->size() + 1), 4, 64));
    watched.push_back({copy.buffer, HashOf(*copy.buffer), {member_, copy.parameter}, calls});
  }
  if (!watched.empty()) context_.marshal.objects.ExchangeWatched(object, std::move(watched));
}

void CopyKeeper::WarnOfLateWrites() {
  const MarshalContext& marshal = context_.marshal;
  ForEachGiven([&](Object& object) {
    if (!object.is_watched) return;
    std::vector<WatchedCopy> watched = marshal.objects.ExchangeWatched(object, {});
    std::erase_if(watched, [&](WatchedCopy& copy) {
      if (HashOf(*copy.buffer) == copy.hash) return --copy.calls_left == 0;
      const v1::Contract& contract = marshal.library.contract();
      marshal.advisor.Warn(Concat(NameOfMember(contract, copy.site.member), " kept its parameter ",
                                  NameOfParameter(contract, copy.site), ", and a later call wrote to it. ",
                                  "That is a copy, so your own value did not change. Pass memory from $alloc."));
      return true;
    });
    marshal.objects.ExchangeWatched(object, std::move(watched));
  });
}

std::optional<Failure> CopyKeeper::FindOverrun() {
  std::optional<Failure> failure;
  const auto examine = [&](Buffer& memory) {
    if (!memory.TakeOverrun() || failure) return;
    failure = OverrunFailure(context_.marshal.library, memory);
    const Site site = memory.provenance().site;
    if (site.member == member_ && site.parameter != kNoIndex) failure->wire().set_parameter(site.parameter);
  };
  for (const auto& copy : arguments_.decoding.temporaries.all()) examine(*copy);
  for (const auto& allocation : arguments_.decoding.allocations) examine(*allocation);
  return failure;
}

}  // namespace outrigger
