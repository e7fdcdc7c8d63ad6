#include "objects/handle-table.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "values/failure.h"

namespace outrigger {

namespace {

// A handle table with room for four handles.
struct HandleFixture {
  static constexpr uint32_t kMaxHandles = 4;

  HandleFixture() { limits.set_max_handles(kMaxHandles); }

  [[nodiscard]] ObjectRef NewObject() const { return std::make_shared<Object>(nullptr, type); }

  v1::Limits limits;
  NativeType type;
  HandleTable table{limits};
};

// Returns what `action` throws, or an empty failure if it throws nothing.
template <typename Action>
v1::Failure FailureThrownBy(const Action& action) {
  try {
    action();
  } catch (const Failure& failure) {
    return failure.wire();
  }
  return {};
}

}  // namespace

TEST_CASE_FIXTURE(HandleFixture, "a handle lasts until every send of it is released") {
  const ObjectRef object = NewObject();
  const uint64_t id = table.Send(object);
  CHECK(table.Send(object) == id);
  CHECK(table.Send(object) == id);
  table.Release(id, 2);
  CHECK(table.Get(id) == object);
  table.Release(id, 1);
  CHECK(table.IdOf(*object) == 0);
  CHECK(FailureThrownBy([&] { table.Get(id); }).code() == v1::ERROR_CODE_DISPOSED);
}

TEST_CASE_FIXTURE(HandleFixture, "a handle keeps its object alive") {
  const uint64_t id = table.Send(NewObject());
  const std::weak_ptr<Object> object = table.Get(id);
  CHECK_FALSE(object.expired());
  table.Release(id, 1);
  CHECK(object.expired());
}

TEST_CASE_FIXTURE(HandleFixture, "a late release does not reach an object's next handle") {
  const ObjectRef object = NewObject();
  const uint64_t first = table.Send(object);
  CHECK(table.Remove(*object) == first);
  const uint64_t second = table.Send(object);
  CHECK(second != first);
  table.Release(first, 1);
  CHECK(table.Has(second));
}

TEST_CASE_FIXTURE(HandleFixture, "a full handle table refuses only new handles") {
  const ObjectRef known = NewObject();
  const uint64_t id = table.Send(known);
  while (table.size() < kMaxHandles) table.Send(NewObject());

  const v1::Failure failure = FailureThrownBy([&] { table.Send(NewObject()); });
  CHECK(failure.code() == v1::ERROR_CODE_LIMIT);
  CHECK(failure.option() == "maxHandles");
  CHECK(table.Send(known) == id);
  table.Release(id, 2);
  CHECK_NOTHROW(table.Send(NewObject()));
}

TEST_CASE_FIXTURE(HandleFixture, "taking all objects ends their handles") {
  const ObjectRef object = NewObject();
  table.Send(object);
  table.Send(NewObject());
  CHECK(table.TakeAll().size() == 2);
  CHECK(table.size() == 0);
  CHECK(table.IdOf(*object) == 0);
}

TEST_CASE("the handle table agrees with a model under random operations") {
  struct ModelHandle {
    uint64_t id;
    uint64_t sends;
  };

  for (uint32_t seed = 1; seed <= 20; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    HandleFixture fixture;
    HandleTable& table = fixture.table;
    std::vector<ObjectRef> objects(HandleFixture::kMaxHandles + 2);
    for (ObjectRef& object : objects) object = fixture.NewObject();
    std::map<ObjectRef, ModelHandle> model;
    std::set<uint64_t> used_ids{0};

    const auto send = [&](const ObjectRef& object) {
      if (model.contains(object)) {
        REQUIRE(table.Send(object) == model[object].id);
        ++model[object].sends;
      } else if (model.size() == HandleFixture::kMaxHandles) {
        REQUIRE_THROWS_AS(table.Send(object), Failure);
      } else {
        model[object] = {table.Send(object), 1};
        REQUIRE(used_ids.insert(model[object].id).second);
      }
    };
    const auto release = [&](uint64_t id, uint64_t count) {
      table.Release(id, count);
      for (auto& [object, handle] : model) {
        if (handle.id == id) handle.sends -= std::min(count, handle.sends);
      }
      std::erase_if(model, [](const auto& entry) { return entry.second.sends == 0; });
    };
    const auto expected_id = [&](const ObjectRef& object) { return model.contains(object) ? model[object].id : 0; };

    for (int step = 0; step < 200; ++step) {
      CAPTURE(step);
      const ObjectRef& object = objects[random() % objects.size()];
      switch (random() % 6) {
        case 0:
          REQUIRE(table.Remove(*object) == expected_id(object));
          model.erase(object);
          break;
        case 1: release(expected_id(object), random() % 4); break;
        // This id may have ended, or may never have been used.
        case 2: release(random() % (used_ids.size() + 2), 1); break;
        default: send(object);
      }
      REQUIRE(table.size() == model.size());
      for (const ObjectRef& each : objects) REQUIRE(table.IdOf(*each) == expected_id(each));
      for (const auto& entry : model) REQUIRE(table.Find(entry.second.id) == entry.first);
    }
  }
}

}  // namespace outrigger
