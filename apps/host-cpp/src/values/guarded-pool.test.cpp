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

TEST_CASE("a large block is reused as it is, with zeros after its data") {
  constexpr size_t kLarge = size_t{12} << 20U;
  GuardedPool pool(4, std::chrono::hours(1));
  GuardedBlock* first = pool.Take(kLarge, 16, 0, /*lasting=*/false, Content::kAny);
  std::memset(first->data.address, 'x', kLarge);
  pool.Give(*first);

  GuardedBlock* second = pool.Take(kLarge - 5, 16, 4, /*lasting=*/false, Content::kAny);
  CHECK(BytesAt(second->data.address, kLarge).substr(kLarge - 7) == std::string_view("xx\0\0\0\0\0", 7));
  pool.Give(*second);

  const GuardedBlock* zeroed = pool.Take(kLarge, 16, 0, /*lasting=*/false);
  CHECK(BytesAt(zeroed->data.address, kLarge).find_first_not_of('\0') == std::string_view::npos);
}

TEST_CASE("a large block that is not reused is unmapped") {
  GuardedPool pool(4, std::chrono::milliseconds(1));
  GuardedBlock* block = pool.Take(size_t{12} << 20U, 16, 0, /*lasting=*/false);
  const void* address = block->data.address;
  pool.Give(*block);
  for (int tries = 0; tries < 60000 && pool.Find(address); ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  CHECK_FALSE(pool.Find(address).has_value());
}

TEST_CASE("lasting memory leaves half of the guarded blocks for calls") {
  GuardedPool pool(4);
  const auto take = [&](bool lasting) { return pool.Take(8, 8, 0, lasting) != nullptr; };
  const std::vector<bool> given{take(true), take(true), take(true), take(false), take(false), take(false)};
  CHECK(given == std::vector<bool>{true, true, false, true, true, false});
}

}  // namespace
}  // namespace outrigger
