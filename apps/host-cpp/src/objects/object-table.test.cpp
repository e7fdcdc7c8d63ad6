#include "objects/object-table.h"

#include <doctest/doctest.h>

#include <thread>

namespace outrigger {

namespace {

std::string ContractWithNoMembers() {
  v1::Contract contract;
  contract.set_format_version(1);
  contract.mutable_native();
  return contract.SerializeAsString();
}

// An object table whose objects need no library code: the owned ones are the host's allocations.
struct ObjectFixture {
  using WeakObject = std::weak_ptr<Object>;
  static constexpr KeepAliveKey kKey{1, 2, 3};

  ObjectRef NewOwned() { return table->Allocate(type, 16); }

  ObjectRef NewBorrowedFrom(const ObjectRef& owner) {
    ObjectRef part = table->Make(Offset(owner->address, 4), type);
    table->Index(*part);
    table->Borrow(*part, owner);
    return part;
  }

  void KeepUnderKey(const ObjectRef& keeper, const ObjectRef& target) {
    table->Keep(keeper.get(), kKey, {{target, target.get()}});
  }

  // Drops the test's reference to an object, and returns a way to see whether it lives on.
  static WeakObject Drop(ObjectRef& object) { return std::exchange(object, nullptr); }

  Library library{ContractWithNoMembers()};
  Scheduler scheduler{1, false, {}, {}};
  const NativeType type{.spec = &v1::Type::default_instance(), .size = 1};
  std::shared_ptr<ObjectTable> table = std::make_shared<ObjectTable>(library, scheduler);
};

}  // namespace

TEST_CASE_FIXTURE(ObjectFixture, "an object is found by its address while it lives") {
  ObjectRef object = NewOwned();
  void* address = object->address;
  CHECK(table->Find(address, type) == object);
  CHECK(table->AllocationAt(Offset(address, 16)) == object);
  CHECK_FALSE(table->AllocationAt(Offset(address, 17)));
  Drop(object);
  CHECK_FALSE(table->Find(address, type));
  CHECK_FALSE(table->AllocationAt(address));
}

TEST_CASE_FIXTURE(ObjectFixture, "an object that is lent to a callback is found only on its thread") {
  char memory = 0;
  const ObjectRef object = table->Make(&memory, type);
  table->Index(*object, /*lent=*/true);
  CHECK(table->Find(&memory, type) == object);
  std::thread([&] { CHECK_FALSE(table->Find(&memory, type)); }).join();
}

TEST_CASE_FIXTURE(ObjectFixture, "a borrowed object keeps its owner alive") {
  ObjectRef owner = NewOwned();
  ObjectRef part = NewBorrowedFrom(owner);
  const WeakObject weak_owner = Drop(owner);
  CHECK_FALSE(weak_owner.expired());
  Drop(part);
  CHECK(weak_owner.expired());
}

TEST_CASE_FIXTURE(ObjectFixture, "ending an object ends all that was borrowed from it") {
  const ObjectRef owner = NewOwned();
  const ObjectRef part = NewBorrowedFrom(owner);
  const ObjectRef inner_part = NewBorrowedFrom(part);
  const std::vector<ObjectRef> expected{owner, part, inner_part};
  CHECK(table->End(owner, EndReason::kDisposed) == expected);
  CHECK_FALSE(table->Find(inner_part->address, type));
}

TEST_CASE_FIXTURE(ObjectFixture, "a keep-alive link lasts until it is replaced or its keeper goes") {
  ObjectRef keeper = NewOwned();
  ObjectRef first = NewOwned();
  ObjectRef second = NewOwned();
  KeepUnderKey(keeper, first);
  const WeakObject weak_first = Drop(first);
  CHECK_FALSE(weak_first.expired());

  KeepUnderKey(keeper, second);
  const WeakObject weak_second = Drop(second);
  CHECK(weak_first.expired());
  CHECK_FALSE(weak_second.expired());
  Drop(keeper);
  CHECK(weak_second.expired());
}

TEST_CASE_FIXTURE(ObjectFixture, "a link from a borrowed object lasts as long as its owner") {
  ObjectRef owner = NewOwned();
  ObjectRef target = NewOwned();
  KeepUnderKey(NewBorrowedFrom(owner), target);
  const WeakObject weak_target = Drop(target);
  CHECK_FALSE(weak_target.expired());
  Drop(owner);
  CHECK(weak_target.expired());
}

TEST_CASE_FIXTURE(ObjectFixture, "a cycle of links is freed") {
  ObjectRef first = NewOwned();
  ObjectRef second = NewOwned();
  KeepUnderKey(first, second);
  KeepUnderKey(second, first);
  const WeakObject weak_first = Drop(first);
  const WeakObject weak_second = Drop(second);
  REQUIRE_FALSE(weak_second.expired());

  SUBCASE("when the object that closed it is disposed") { table->End(weak_second.lock(), EndReason::kDisposed); }
  SUBCASE("when the client leaves") { table->Close({}); }
  CHECK(weak_first.expired());
  CHECK(weak_second.expired());
}

TEST_CASE_FIXTURE(ObjectFixture, "a link with no keeper lasts until the client leaves") {
  ObjectRef target = NewOwned();
  KeepUnderKey(nullptr, target);
  const WeakObject weak_target = Drop(target);
  CHECK_FALSE(weak_target.expired());
  table->Close({});
  CHECK(weak_target.expired());
}

}  // namespace outrigger
