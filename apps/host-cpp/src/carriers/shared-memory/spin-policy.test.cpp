#include "carriers/shared-memory/spin-policy.h"

#include <doctest/doctest.h>

#include <vector>

namespace outrigger {
namespace {

// Counts the waits that go without a spin, up to the next that has one.
int SkippedWaits(SpinPolicy& policy) {
  int skipped = 0;
  while (skipped < 1000 && !policy.ShouldSpin()) ++skipped;
  return skipped;
}

TEST_CASE("spins in vain make spinning rarer, and a useful one restores it") {
  SpinPolicy policy(2);
  std::vector<int> skipped;
  for (int miss = 0; miss < 11; ++miss) {
    policy.Record(false);
    skipped.push_back(SkippedWaits(policy));
  }
  CHECK(skipped == std::vector{0, 0, 2, 4, 8, 16, 32, 64, 128, 128, 128});
  policy.Record(true);
  policy.Record(false);
  CHECK(SkippedWaits(policy) == 0);
}

TEST_CASE("a host with one processor never spins") {
  SpinPolicy policy(1);
  CHECK(SkippedWaits(policy) == 1000);
}

}  // namespace
}  // namespace outrigger
