#include "marshalling/extent-checker.h"

#include <algorithm>

namespace outrigger {

void ExtentChecker::Add(const Extent& extent) {
  const v1::Length& length = extent.type->length();
  if (!HasExplicitCount(length) || length.result()) return;
  const bool is_constant = length.has_constant() && !length.has_factor_parameter() && !length.has_offset_parameter();
  if (is_constant) return Check(extent, {});
  pending_.push_back(extent);
}

void ExtentChecker::Check(const Extent& extent, const LengthContext& lengths) {
  const v1::Doubt doubt = extent.type->length().doubt();
  if (extent.capacity == kUnknownSize || doubt == v1::DOUBT_MEANING || doubt == v1::DOUBT_SHARING) return;
  const auto count = EvaluateLength(library_, extent.type->length(), lengths);
  const int64_t offset = OffsetOf(extent.type->length(), lengths);
  if (!count) return;
  // Many libraries take a negative length to mean "up to the terminator". If it is unsigned, it is all ones.
  const bool is_open = *count < 0 || *count == INT64_MAX || *count == UINT32_MAX;
  if (is_open && extent.terminated && offset == 0) return;
  if (*count < 0 || offset < 0) {
    throw Failure::Expected("a length and an offset that are not negative", Concat(std::min(*count, offset)));
  }
  const size_t size = extent.type->is_pointer() ? extent.type->target->size : extent.type->element_size();
  const auto bytes = static_cast<uint64_t>(*count);
  if (doubt == v1::DOUBT_UNIT && size > 1 && bytes % size == 0 && bytes / size <= extent.capacity) return;
  RequireRoom({nullptr, extent.capacity}, outrigger::Add(*count, offset), 1);
}

std::vector<Extent> ExtentChecker::TakeFieldExtents(size_t first) {
  const auto stays = [](const Extent& extent) { return !extent.type->length().has_field(); };
  const auto start = pending_.begin() + static_cast<ptrdiff_t>(first);
  const auto first_taken = std::stable_partition(start, pending_.end(), stays);
  std::vector<Extent> taken(first_taken, pending_.end());
  pending_.erase(first_taken, pending_.end());
  return taken;
}

}  // namespace outrigger
