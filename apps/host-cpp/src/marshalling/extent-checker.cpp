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
  if (extent.capacity == kUnknownSize) return;
  const auto count = EvaluateLength(library_, extent.type->length(), lengths);
  const int64_t offset = OffsetOf(extent.type->length(), lengths);
  if (!count) return;
  // Many libraries take a negative length to mean "up to the terminator".
  if (*count < 0 && extent.terminated && offset == 0) return;
  if (*count < 0 || offset < 0) {
    throw Failure::Expected("a length and an offset that are not negative", Concat(std::min(*count, offset)));
  }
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
