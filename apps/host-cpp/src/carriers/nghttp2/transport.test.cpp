#include "carriers/nghttp2/transport.h"

#include <doctest/doctest.h>

#include <algorithm>

namespace outrigger {
namespace {

using namespace std::string_literals;

// A transport on which a client has opened stream 1, over a socket that takes only `room` more bytes.
struct OpenTransport {
  OpenTransport() {
    const std::string settings = "\0\0\0\4\0\0\0\0\0"s;
    // In HPACK: POST, http, the path `/`, the authority `a`, and gRPC's content type.
    const std::string block = "\x83\x86\x84\x01\x01"s + "a" + "\x0F\x10\x10" + "application/grpc";
    const std::string headers = "\0\0"s + static_cast<char>(block.size()) + "\1\4\0\0\0\1"s + block;
    transport.Receive(NGHTTP2_CLIENT_MAGIC + settings + headers);
    REQUIRE((TakeKinds() == std::vector{StreamEvent::kOpened}));
  }

  std::vector<StreamEvent::Kind> TakeKinds() {
    std::vector<StreamEvent::Kind> kinds;
    for (const StreamEvent& event : transport.TakeEvents()) kinds.push_back(event.kind);
    return kinds;
  }

  size_t Take(std::string_view bytes) {
    const size_t count = std::min(room, bytes.size());
    room -= count;
    sent += bytes.substr(0, count);
    return count;
  }

  size_t room = 1000;
  std::string sent;
  int wakes = 0;
  Transport transport{{[this](std::string_view bytes) { return Take(bytes); }, [this] { ++wakes; }}};
};

TEST_CASE_FIXTURE(OpenTransport, "a response that the socket takes at once needs no other thread") {
  CHECK(transport.Write(1, "abc", {}, true));
  CHECK(sent.ends_with("\0\0\0\0\3abc"s));
  CHECK(wakes == 0);
  CHECK(TakeKinds().empty());
}

TEST_CASE_FIXTURE(OpenTransport, "a response is not written until its last byte has reached the socket") {
  room = 0;
  CHECK_FALSE(transport.Write(1, "abc", {}, true));
  CHECK(wakes == 1);
  for (int bytes = 0; bytes < 1000 && !sent.ends_with("abc"); ++bytes) {
    REQUIRE(TakeKinds().empty());
    room = 1;
    transport.OnWritable();
  }
  CHECK((TakeKinds() == std::vector{StreamEvent::kWritten}));
}

TEST_CASE_FIXTURE(OpenTransport, "a write that the connection does not outlive fails once, and so does a later one") {
  room = 0;
  transport.Write(1, "abc", {}, false);
  transport.Close();
  CHECK((TakeKinds() == std::vector{StreamEvent::kWriteFailed, StreamEvent::kClosed}));
  transport.Finish(1, {});
  CHECK((TakeKinds() == std::vector{StreamEvent::kWriteFailed}));
}

}  // namespace
}  // namespace outrigger
