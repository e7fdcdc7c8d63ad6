#include "values/guarded-pool.h"

#include <doctest/doctest.h>

#include <random>

namespace outrigger {
namespace {

TEST_CASE("a guarded block is zeroed, aligned, and as near to its guard as that allows") {
  std::mt19937 random(15);
  GuardedPool pool(64);
  std::vector<GuardedBlock*> taken;
  for (int round = 0; round < 3000; ++round) {
    const size_t size = random() % (size_t{1} << (random() % 17));
    const size_t alignment = size_t{1} << (random() % 9);
    const size_t spare = random() % 9;
    GuardedBlock* block = pool.Take(size, alignment, spare, /*lasting=*/false);
    REQUIRE(block != nullptr);
    void* data = block->data.address;
    REQUIRE(Numeric(data) % alignment == 0);
    REQUIRE(BytesAt(data, size + spare).find_first_not_of('\0') == std::string_view::npos);
    REQUIRE(pool.Find(Offset(data, size + spare + alignment - 1)).value_or(GuardedPool::Hit{}).in_guard);
    std::memset(data, 0xFF, size + spare);

    taken.push_back(block);
    std::swap(taken.back(), taken[random() % taken.size()]);
    if (taken.size() < 20) continue;
    pool.Give(*taken.back());
    taken.pop_back();
  }
}

TEST_CASE("lasting memory leaves half of the guarded blocks for calls") {
  GuardedPool pool(4);
  const auto take = [&](bool lasting) { return pool.Take(8, 8, 0, lasting) != nullptr; };
  const std::vector<bool> given{take(true), take(true), take(true), take(false), take(false), take(false)};
  CHECK(given == std::vector<bool>{true, true, false, true, true, false});
}

}  // namespace
}  // namespace outrigger
