#include "events/subscription.h"

#include <doctest/doctest.h>

#include <random>
#include <thread>

namespace outrigger {

namespace {

using EventNumbers = std::vector<int>;

// Records what a client would see of a subscription whose items each hold one number.
struct RecordedSubscriptionStream final : SubscriptionStream {
  void Send(std::string bytes, const std::vector<Blob>& /*blobs*/) override {
    v1::SubscribeResponse response;
    REQUIRE(response.ParseFromString(bytes));
    for (const v1::List& item : response.items()) received.push_back(item.items(0).int32());
    dropped += response.dropped();
    if (response.has_end()) end = response.end();
  }
  void Finish(Status status) override { finish_code = status.code; }
  [[nodiscard]] size_t backlog() const override { return unsent_bytes; }

  EventNumbers received;
  uint32_t dropped = 0;
  std::optional<v1::End> end;
  std::optional<Status::Code> finish_code;
  size_t unsent_bytes = 0;
};

// A subscription that is attached to a recorded stream.
struct SubscriptionFixture {
  void Open(uint32_t capacity, v1::Overflow overflow, uint32_t stall_ms = 0) {
    v1::Open options;
    options.set_id(1);
    options.set_capacity(capacity);
    options.set_overflow(overflow);
    options.set_stall_ms(stall_ms);
    REQUIRE(subscription.Open(options));
    REQUIRE(subscription.Attach(stream));
  }

  void Push(const EventNumbers& numbers) {
    for (const int number : numbers) {
      v1::SubscribeResponse response;
      response.add_items()->add_items()->set_int32(number);
      subscription.Push({response.SerializeAsString()});
    }
  }

  std::shared_ptr<RecordedSubscriptionStream> stream = std::make_shared<RecordedSubscriptionStream>();
  Subscription subscription;
};

// What a subscription should do, for the policies that never make the library wait.
struct SubscriptionModel {
  void Push(int number) {
    if (sealed) return;
    if (waiting.size() == capacity && overflow == v1::OVERFLOW_FAIL) {
      sealed = true;
      failed = true;
      return;
    }
    if (waiting.size() == capacity) {
      waiting.erase(waiting.begin());
      ++unreported_drops;
    }
    waiting.push_back(number);
  }

  void Deliver() {
    const bool sends_items = pulled && !stream_is_busy && !waiting.empty();
    if (sends_items) {
      received.insert(received.end(), waiting.begin(), waiting.end());
      waiting.clear();
      pulled = false;
    }
    if (sends_items || has_ended()) reported_drops += std::exchange(unreported_drops, 0);
  }

  [[nodiscard]] bool has_ended() const { return sealed && waiting.empty(); }

  uint32_t capacity;
  v1::Overflow overflow;
  EventNumbers waiting;
  EventNumbers received;
  uint32_t unreported_drops = 0;
  uint32_t reported_drops = 0;
  bool pulled = false;
  bool stream_is_busy = false;
  bool sealed = false;
  bool failed = false;
};

}  // namespace

TEST_CASE_FIXTURE(SubscriptionFixture, "each pull gets one response with the waiting items") {
  Open(8, v1::OVERFLOW_FAIL);
  Push({1, 2});
  CHECK(stream->received.empty());
  subscription.Pull();
  Push({3});
  CHECK(stream->received == EventNumbers{1, 2});
  subscription.Pull();
  // A pull that finds no item is answered by the next push.
  subscription.Pull();
  Push({4, 5});
  CHECK(stream->received == EventNumbers{1, 2, 3, 4});
}

TEST_CASE_FIXTURE(SubscriptionFixture, "a response waits for the stream's backlog") {
  Open(8, v1::OVERFLOW_FAIL);
  stream->unsent_bytes = 1;
  Push({1});
  subscription.Pull();
  CHECK(stream->received.empty());
  stream->unsent_bytes = 0;
  subscription.Resume();
  CHECK(stream->received == EventNumbers{1});
}

TEST_CASE_FIXTURE(SubscriptionFixture, "a subscription takes only one stream and one set of options") {
  Open(1, v1::OVERFLOW_FAIL);
  CHECK_FALSE(subscription.Attach(stream));
  CHECK_FALSE(subscription.Open({}));
}

TEST_CASE_FIXTURE(SubscriptionFixture, "the drop-oldest policy keeps the newest items and counts the rest") {
  Open(2, v1::OVERFLOW_DROP_OLDEST);
  Push({1, 2, 3, 4, 5});
  subscription.Pull();
  CHECK(stream->received == EventNumbers{4, 5});
  CHECK(stream->dropped == 3);
  CHECK(subscription.is_open());
}

TEST_CASE_FIXTURE(SubscriptionFixture, "the fail policy ends the stream after the items that fitted") {
  Open(2, v1::OVERFLOW_FAIL);
  Push({1, 2, 3});
  CHECK_FALSE(subscription.is_open());
  subscription.Pull();
  CHECK(stream->received == EventNumbers{1, 2});
  CHECK(stream->end.value().failure().code() == v1::ERROR_CODE_OVERFLOW);
  CHECK(stream->end.value().failure().option() == "capacity");
}

TEST_CASE_FIXTURE(SubscriptionFixture, "the blocking policy makes the library wait and loses nothing") {
  Open(1, v1::OVERFLOW_UNSPECIFIED, 60'000);
  std::thread library([&] {
    Push({1, 2, 3, 4});
    subscription.Seal(false);
  });
  while (subscription.is_open()) {
    subscription.Pull();
    std::this_thread::yield();
  }
  library.join();
  subscription.Pull();
  CHECK(stream->received == EventNumbers{1, 2, 3, 4});
  CHECK_FALSE(stream->end.value().has_failure());
}

TEST_CASE_FIXTURE(SubscriptionFixture, "the blocking policy fails when the wait passes stallMs") {
  Open(1, v1::OVERFLOW_UNSPECIFIED, 1);
  Push({1, 2});
  subscription.Pull();
  CHECK(stream->received == EventNumbers{1});
  CHECK(stream->end.value().failure().option() == "stallMs");
}

TEST_CASE_FIXTURE(SubscriptionFixture, "a sealed subscription ends its stream") {
  Open(8, v1::OVERFLOW_FAIL);
  Push({1});
  SUBCASE("after the waiting items") {
    subscription.Seal(false);
    Push({2});
    CHECK_FALSE(stream->finish_code.has_value());
    subscription.Pull();
    CHECK(stream->received == EventNumbers{1});
  }
  SUBCASE("at once if it discards them") {
    subscription.Seal(true);
    CHECK(stream->received.empty());
  }
  CHECK(stream->finish_code == Status::kOk);
}

TEST_CASE_FIXTURE(SubscriptionFixture, "closing a subscription releases the handles in its items") {
  v1::Limits limits;
  limits.set_max_handles(1);
  HandleTable handles(limits);
  const NativeType type;
  v1::Handle handle;
  auto encoding = std::make_unique<EncodeContext>(handles);
  encoding->SetHandle(std::make_shared<Object>(nullptr, type), handle);

  Open(8, v1::OVERFLOW_FAIL);
  subscription.Push({"", std::move(encoding)});
  CHECK(handles.Has(handle.id()));
  subscription.Close();
  CHECK_FALSE(handles.Has(handle.id()));
  CHECK(stream->finish_code == Status::kUnavailable);
}

TEST_CASE("a subscription agrees with a model under random operations") {
  for (uint32_t seed = 1; seed <= 100; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    SubscriptionModel model{1 + seed % 5, seed % 2 == 0 ? v1::OVERFLOW_DROP_OLDEST : v1::OVERFLOW_FAIL};
    SubscriptionFixture fixture;
    fixture.Open(model.capacity, model.overflow);
    RecordedSubscriptionStream& stream = *fixture.stream;

    for (int step = 0; step < 60; ++step) {
      CAPTURE(step);
      const uint32_t roll = random() % 100;
      if (roll < 50) {
        fixture.Push({step});
        model.Push(step);
      } else if (roll < 85) {
        fixture.subscription.Pull();
        model.pulled = true;
      } else if (roll < 98) {
        model.stream_is_busy = !model.stream_is_busy;
        stream.unsent_bytes = model.stream_is_busy ? 1 : 0;
        fixture.subscription.Resume();
      } else {
        const bool discard = roll == 99;
        fixture.subscription.Seal(discard);
        model.sealed = true;
        if (discard) model.waiting.clear();
      }
      model.Deliver();

      REQUIRE(stream.received == model.received);
      REQUIRE(stream.dropped == model.reported_drops);
      REQUIRE(fixture.subscription.is_open() == !model.sealed);
      REQUIRE(stream.finish_code.has_value() == model.has_ended());
      if (model.has_ended()) REQUIRE(stream.end.value().has_failure() == model.failed);
    }
  }
}

}  // namespace outrigger
