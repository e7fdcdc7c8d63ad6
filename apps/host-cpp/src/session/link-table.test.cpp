#include "session/link-table.h"

#include <doctest/doctest.h>
#include <google/protobuf/text_format.h>

namespace outrigger {
namespace {

template <typename Message>
Message FromText(const std::string& text) {
  Message message;
  REQUIRE(google::protobuf::TextFormat::ParseFromString(text, &message));
  return message;
}

// Call 5 has been answered with the handle 70, of type 3.
struct LinkFixture {
  LinkFixture() { Answer("id: 5  value { handle { id: 70  types { type: 3 } } }"); }

  void Answer(const std::string& result) { links.Remember(FromText<v1::Result>(result)); }

  bool Holds(const std::string& link) {
    auto call = FromText<v1::Call>("links { " + link + " }");
    return links.Resolve(call);
  }

  LinkTable links;
};

// A call that has this handle in every place where one can be, beside another that is not linked.
v1::Call CallWithHandle(const std::string& id) {
  const std::string handle = "{ handle { id: " + id + " } }";
  std::string text = "links { call: 5  types { type: 3 } }  target: " + id;
  text += " arguments " + handle + " arguments { handle { id: 5 } }";
  text += " arguments { list { items { record { entries { value " + handle + " }  entries {} } } } }";
  text += " arguments { map { keys " + handle + " values { typed { value " + handle + " } } } }";
  text += " arguments { cell { value " + handle + " pointer { id: " + id + " } } }  arguments { cell {} }";
  return FromText<v1::Call>(text);
}

TEST_CASE_FIXTURE(LinkFixture, "a link that holds puts its handle in the target and at any depth of the arguments") {
  v1::Call call = CallWithHandle("4503599627370501");
  REQUIRE(links.Resolve(call));
  CHECK(call.DebugString() == CallWithHandle("70").DebugString());
}

TEST_CASE_FIXTURE(LinkFixture, "a call is left as it is unless all of its links hold") {
  v1::Call call = CallWithHandle("4503599627370501");
  call.add_links()->set_call(6);
  const std::string before = call.DebugString();
  CHECK_FALSE(links.Resolve(call));
  CHECK(call.DebugString() == before);
}

TEST_CASE_FIXTURE(LinkFixture, "a link holds only for exactly the call and the types of a result") {
  CHECK(Holds("call: 5  types { type: 3 }"));
  CHECK_FALSE(Holds("call: 5"));
  CHECK_FALSE(Holds("call: 5  types { type: 4 }"));
  CHECK_FALSE(Holds("call: 5  types { type: 3 }  types { type: 3 }"));
  CHECK_FALSE(Holds("call: 5  types { type: 3  arguments {} }"));
  CHECK_FALSE(Holds("call: 4101  types { type: 3 }"));
  CHECK_FALSE(Holds("call: 0  types { type: 0 }"));
}

TEST_CASE_FIXTURE(LinkFixture, "a result is remembered until another takes its place") {
  Answer("id: 4101  value { int32: 1 }");
  CHECK(Holds("call: 5  types { type: 3 }"));
  SUBCASE("a handle for a later id") { Answer("id: 4101  value { handle { id: 71  types { type: 3 } } }"); }
  SUBCASE("a failure for the same id") { Answer("id: 5  failure {}"); }
  CHECK_FALSE(Holds("call: 5  types { type: 3 }"));
}

}  // namespace
}  // namespace outrigger
