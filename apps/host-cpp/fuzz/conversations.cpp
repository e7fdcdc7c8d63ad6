#include "conversations.h"

#include <nghttp2/nghttp2.h>

#include "grpc/health/v1/health.pb.h"
#include "grpc/reflection/v1/reflection.pb.h"
#include "outrigger/v1/host.pb.h"
#include "text-format.h"

namespace outrigger::fuzz {

namespace {

Action Request(uint32_t stream, const std::string& path, Action::Kind kind = Action::kRequest) {
  return {kind, {NGHTTP2_HEADERS, NGHTTP2_FLAG_END_HEADERS, stream, path}};
}

template <typename Type>
Action Message(uint32_t stream, const std::string& text, Action::Kind kind = Action::kMessage) {
  return {kind, {NGHTTP2_DATA, 0, stream, EncodeText<Type>(text)}};
}

// Each text is one `ClientMessage`.
Action Batch(const std::vector<std::string>& messages) {
  std::string text;
  for (const std::string& message : messages) text += "messages { " + message + " } ";
  return Message<v1::AttachRequest>(kAttachStream, text);
}

Action Control(uint8_t type, uint32_t stream, const std::string& payload, uint8_t flags = 0) {
  return {Action::kFrame, {type, flags, stream, payload}};
}

Action HalfClose(uint32_t stream) { return Control(NGHTTP2_DATA, stream, "", NGHTTP2_FLAG_END_STREAM); }
Action Cancel(uint32_t stream) { return Control(NGHTTP2_RST_STREAM, stream, BigEndian(NGHTTP2_CANCEL)); }
Action Widen(uint32_t stream) { return Control(NGHTTP2_WINDOW_UPDATE, stream, BigEndian(1 << 20)); }
Action Setting(uint16_t id, uint32_t value) {
  return Control(NGHTTP2_SETTINGS, 0, BigEndian(id, 2) + BigEndian(value));
}
Action Settings() { return Setting(NGHTTP2_SETTINGS_ENABLE_PUSH, 0); }

// A first turn, which attaches and then does these things.
Turn Attach(const Turn& actions) {
  Turn turn{Settings(), Control(NGHTTP2_SETTINGS, 0, "", NGHTTP2_FLAG_ACK),
            Request(kAttachStream, "/outrigger.v1.Host/Attach"),
            Batch({"hello { protocol_version: 1  digest: 'd'  takes_echoes: true }"})};
  turn.insert(turn.end(), actions.begin(), actions.end());
  return turn;
}

Conversation NumbersAndText() {
  const Action calls = Batch({
      "call { id: 1  member: 0  arguments { int32: 1 }  arguments { real: 2 } }",
      "call { id: 2  member: 1  arguments { text: 'héllo' } }",
      "call { id: 3  member: 2  arguments { bulk { format: FORMAT_UTF16  data: 'a\\0b\\0' } } }",
      "call { id: 4  member: 0  arguments { text: '1' }  arguments { uint64: 2 } }",
  });
  return {"numbers and text", {Attach({calls}), {HalfClose(1)}}, {.successes = 3, .failures = 1, .trailers = 1}};
}

Conversation RecordsAndArrays() {
  const Action calls = Batch({
      "call { id: 1  member: 5  arguments { record { entries { name: 'x'  value { real: 1.5 } } } } }",
      "call { id: 2  member: 6  arguments { cell { slot: 1  value { int32: 7 } } } }",
      "call { id: 3  member: 4  arguments { list { slot: 1  items { real: 1 }  items { int32: 2 } } }"
      "       arguments { int32: 2 } }",
      "call { id: 4  member: 4  arguments { bulk { format: FORMAT_FLOAT64  slot: 1  data: '12345678' } }"
      "       arguments { int32: 1 } }",
  });
  return {"records and arrays", {Attach({calls}), {Cancel(1)}}, {.successes = 4}};
}

Conversation Handles() {
  const Action calls = Batch({
      "call { id: 1  operation: OPERATION_ALLOCATE  memory { type: 9  count: 2 } }",
      R"(call { id: 2  operation: OPERATION_STORE  target: 1  memory { offset: 1 }
                arguments { record { entries { name: 'y'  value { real: 3 } } } } })",
      "call { id: 3  operation: OPERATION_ADDRESS  target: 1  memory { offset: 1 } }",
      "call { id: 4  member: 9  arguments { handle { id: 2 } } }",
      "call { id: 5  operation: OPERATION_LOAD  target: 2  memory { fields: 1 } }",
      "call { id: 6  operation: OPERATION_DISPOSE  target: 1 }",
      "release { id: 2  count: 1 }",
  });
  return {"handles", {Attach({calls})}, {.successes = 6}};
}

Conversation Chunks() {
  const Action first = Batch({"chunk { total: 8  data: 'abcd' }"});
  const Action rest = Batch({
      "chunk { data: 'efgh' }",
      "call { id: 1  member: 3  arguments { bulk { format: FORMAT_UINT8  blob: 0 } }  arguments {} }",
      "call { id: 2  operation: OPERATION_ALLOCATE  memory { type: 2  count: 6 } }",
      "call { id: 3  operation: OPERATION_WRITE  target: 1  arguments { bulk { format: FORMAT_UINT8  data: 'ab' } } }",
      "call { id: 4  operation: OPERATION_READ_TEXT  target: 1  memory { offset: 1  count: 2 } }",
      "cancel: 9",
  });
  return {"chunks", {Attach({first, rest})}, {.successes = 4}};
}

// The result is larger than the client's window, so it waits half sent.
Conversation LargeResult() {
  const Turn call = Attach({Batch({"call { id: 1  member: 10  arguments { int32: 270000 } }"})});
  const Turn widen{Setting(NGHTTP2_SETTINGS_MAX_FRAME_SIZE, 1 << 20), Widen(0), Widen(1)};
  return {"a large result", {call, widen}, {.successes = 1}};
}

Conversation Callback() {
  const Turn call = Attach({Batch({"call { id: 1  member: 7  arguments { callback: 1 }  callbacks: 1 }"})});
  const Action answer = Batch({
      "call { id: 2  within: 1  member: 0  arguments { int32: 1 }  arguments { int32: 2 } }",
      "answer { id: 1  value { int32: 5 } }",
  });
  return {"a callback", {call, {answer}}, {.successes = 2, .invocations = 1}};
}

Conversation Subscription() {
  const Action fill = Batch({
      "open { id: 1  capacity: 2  overflow: OVERFLOW_DROP_OLDEST }",
      "call { id: 1  member: 8  arguments { sink: 1 } }",
  });
  const Turn read{Request(3, "/outrigger.v1.Host/Subscribe"),
                  Message<v1::SubscribeRequest>(3, "subscription: 1", Action::kSubscribeMessage), HalfClose(3),
                  Batch({"pull: 1", "seal { id: 1 }"})};
  return {"a subscription", {Attach({fill}), read}, {.successes = 1, .other_messages = 1, .trailers = 1}};
}

Conversation WithoutToken() {
  using grpc::health::v1::HealthCheckRequest;
  const Turn ask{
      Settings(),
      Request(3, "/grpc.health.v1.Health/Check", Action::kRequestWithoutToken),
      Request(5, "/grpc.health.v1.Health/Watch", Action::kRequestWithoutToken),
      Request(7, "/outrigger.v1.Host/Attach", Action::kRequestWithoutToken),
      Message<HealthCheckRequest>(5, "service: 'outrigger.v1.Host'"),
      Message<HealthCheckRequest>(3, ""),
      HalfClose(3),
      Control(NGHTTP2_PING, 0, "12345678"),
      Control(NGHTTP2_PRIORITY, 5, BigEndian(3) + "a"),
  };
  const Turn leave{Cancel(5), Control(NGHTTP2_GOAWAY, 0, BigEndian(0) + BigEndian(NGHTTP2_NO_ERROR))};
  return {"no token", {ask, leave}, {.other_messages = 2, .trailers = 2}};
}

Conversation Reflection() {
  using grpc::reflection::v1::ServerReflectionRequest;
  const Turn ask{
      Settings(),
      Request(3, "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo"),
      Message<ServerReflectionRequest>(3, "list_services: ''"),
      Message<ServerReflectionRequest>(3, "file_containing_symbol: 'grpc.health.v1.Health'"),
      HalfClose(3),
      Request(5, "/outrigger.v1.Host/Describe"),
      Message<v1::DescribeRequest>(5, ""),
  };
  return {"reflection", {ask}, {.other_messages = 3, .trailers = 2}};
}

}  // namespace

std::vector<Conversation> ValidConversations() {
  return {NumbersAndText(), RecordsAndArrays(), Handles(),      Chunks(),    LargeResult(),
          Callback(),       Subscription(),     WithoutToken(), Reflection()};
}

}  // namespace outrigger::fuzz
