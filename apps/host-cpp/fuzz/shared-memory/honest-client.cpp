#include "honest-client.h"

#include <numeric>
#include <thread>

#include "../mutator.h"
#include "../text-format.h"
#include "simulated-client.h"

namespace outrigger::fuzz {

namespace {

void Require(bool condition, const char* what) {
  if (!condition) throw std::logic_error(Concat("expected ", what));
}

// The members' and the types' numbers are those of fuzzed-library.cpp.
class HonestClient {
 public:
  HonestClient(SimulatedHost& host, uint64_t seed)
      : random_(seed),
        is_serial_(host.scheduler.library.is_serial()),
        client_(host.library, host.sessions, 4096U << random_.Below(7)) {}

  void Step() {
    // A pause lets the host stop polling, at any point of its way to sleep.
    if (random_.OneIn(4)) std::this_thread::sleep_for(std::chrono::microseconds(random_.Below(200)));
    switch (random_.Below(12)) {
      case 0: return SendBlob();
      case 1: return ReceiveBlob();
      case 2:
      case 3: return AnswerCallback();
      case 4: return is_serial_ ? LinkCalls() : Add(1);
      case 5: return Add(1 + random_.Below(90));
      default: return Add(1);
    }
  }

  void Leave() {
    client_.HalfClose();
    while (const auto message = client_.Next(v1::CLIENT_STATE_AWAITS_STREAM)) {
      Require(message->has_drop(), "nothing more but the end of the last callback");
    }
    Require(client_.status().value_or(Status{Status::kInternal}).code == Status::kOk, "the stream to end well");
  }

 private:
  void Send(const std::string& message, bool may_wait_for_library) {
    const std::string batch = EncodeText<v1::AttachRequest>("messages { " + message + " }");
    Require(client_.Send(v1::FRAME_KIND_BATCH, batch, may_wait_for_library), "the session to last");
  }

  uint32_t Call(const std::string& fields, uint32_t within = 0) {
    Send(Concat("call { id: ", ++last_id_, " within: ", within, " ", fields, " }"), within == 0);
    return last_id_;
  }

  // The next result or invocation.
  v1::HostMessage Next() {
    while (true) {
      const auto message =
          client_.Next(random_.OneIn(2) ? v1::CLIENT_STATE_AWAITS_PIPE : v1::CLIENT_STATE_AWAITS_STREAM);
      if (!message) throw std::logic_error("the session has ended");
      if (message->has_result() || message->has_invoke()) return *message;
    }
  }

  v1::Result ResultOf(uint32_t call) {
    v1::Result result = Next().result();
    Require(result.id() == call, "results in the order of their calls");
    return result;
  }

  // Each call doubles its own id.
  void Add(size_t count) {
    const uint32_t first = last_id_ + 1;
    for (uint32_t id = first; id < first + count; ++id) {
      Call(Concat("member: 0  arguments { int32: ", id, " }  arguments { int32: ", id, " }"));
    }
    for (uint32_t id = first; id < first + count; ++id) {
      const v1::Result result = is_serial_ ? ResultOf(id) : Next().result();
      Require(result.id() >= first && result.value().int32() == static_cast<int32_t>(2 * result.id()), "the sum");
    }
  }

  void SendBlob() {
    std::string bytes(1 + random_.Below(300000), '\0');
    std::iota(bytes.begin(), bytes.end(), static_cast<uint8_t>(random_.Below(256)));
    uint64_t sum = 0;
    for (const char byte : bytes) sum += static_cast<uint8_t>(byte);
    Require(client_.Send(v1::FRAME_KIND_BLOB, bytes, /*may_wait_for_library=*/true), "the session to last");
    const uint32_t call = Call("member: 3  arguments { bulk { format: FORMAT_UINT8  blob: 0 } }  arguments {}");
    const v1::Value value = ResultOf(call).value();
    Require(value.uint64() == sum, "the sum of the blob's bytes");
  }

  void ReceiveBlob() {
    const size_t size = 270000 + random_.Below(30000);
    const uint32_t call = Call(Concat("member: 10  arguments { int32: ", size, " }"));
    Require(ResultOf(call).value().bulk().has_blob(), "a blob");
    Require(client_.TakeBlobBytes() == std::string(size, '\0'), "the blob's bytes");
  }

  void AnswerCallback() {
    const uint32_t callback = last_id_ + 1;
    const uint32_t call = Call(Concat("member: 7  arguments { callback: ", callback, " }  callbacks: ", callback));
    const v1::Invoke invoke = Next().invoke();
    Require(invoke.callback() == callback && invoke.call() == call, "an invocation");
    if (random_.OneIn(2)) {
      const uint32_t nested = Call("member: 0  arguments { int32: 1 }  arguments { int32: 2 }", invoke.id());
      Require(ResultOf(nested).value().int32() == 3, "the nested call's result");
    }
    Send(Concat("answer { id: ", invoke.id(), " value { int32: 77 } }"), /*may_wait_for_library=*/false);
    Require(ResultOf(call).value().int32() == 77, "the callback's answer");
  }

  // A call takes a point that is still to be allocated. Half the time, the link names the wrong type.
  void LinkCalls() {
    const bool holds = random_.OneIn(2);
    const uint32_t allocate = Call("operation: OPERATION_ALLOCATE  memory { type: 9  count: 1 }");
    const uint32_t linked = Call(Concat("member: 9  arguments { handle { id: ", (uint64_t{1} << 52U) + allocate,
                                        " } }  links { call: ", allocate, " types { type: ", holds ? 9 : 4, " } }"));
    const uint64_t handle = ResultOf(allocate).value().handle().id();
    const uint32_t dispose = Call(Concat("operation: OPERATION_DISPOSE  target: ", handle));
    if (holds) {
      Require(ResultOf(linked).value().has_real(), "the linked call's result");
    } else {
      const v1::Invoke invoke = Next().invoke();
      Require(invoke.id() != 0 && invoke.callback() == 0 && invoke.call() == linked, "an invocation of no callback");
      const uint32_t direct = Call(Concat("member: 9  arguments { handle { id: ", handle, " } }"), invoke.id());
      Require(ResultOf(direct).value().has_real(), "the direct call to run ahead of the disposal");
      Send(Concat("answer { id: ", invoke.id(), " }"), /*may_wait_for_library=*/false);
      Require(ResultOf(linked).failure().code() == v1::ERROR_CODE_UNLINKED, "the linked call not to run");
    }
    Require(!ResultOf(dispose).has_failure(), "the disposal");
  }

  Mutator random_;
  const bool is_serial_;
  SimulatedClient client_;
  uint32_t last_id_ = 0;
};

}  // namespace

void RunHonestClient(SimulatedHost& host, uint64_t seed, size_t steps) {
  HonestClient client(host, seed);
  for (size_t step = 0; step < steps; ++step) client.Step();
  client.Leave();
}

}  // namespace outrigger::fuzz
