#include "carriers/nghttp2/grpc-framing.h"

#include <doctest/doctest.h>

#include <random>
#include <vector>

#include "protocol/status.h"

namespace outrigger {
namespace {

using namespace std::string_literals;

TEST_CASE("a message's prefix is a zero and its length, with the most significant byte first") {
  CHECK(MessagePrefix(0x01020384) == "\0\1\2\3\x84"s);
}

TEST_CASE("messages are found wherever their stream is cut") {
  std::mt19937 random(1);
  std::vector<std::string> sent;
  std::string stream;
  for (int count = 0; count < 500; ++count) {
    std::string& message = sent.emplace_back(random() % 3 == 0 ? 0 : random() % 300, '\0');
    for (char& byte : message) byte = static_cast<char>(random());
    stream += "\0\0\0"s + static_cast<char>(message.size() / 256) + static_cast<char>(message.size() % 256) + message;
  }
  MessageReader reader(299);
  std::vector<std::string> found;
  for (std::string_view rest = stream; !rest.empty();) {
    const std::string_view piece = rest.substr(0, random() % 2 == 0 ? random() % 7 : random() % 1000);
    reader.Append(piece);
    rest.remove_prefix(piece.size());
    while (const auto message = reader.Next()) found.emplace_back(*message);
  }
  CHECK((found == sent));
  CHECK(reader.empty());
}

TEST_CASE("a message that is too long or compressed is refused at its prefix") {
  for (const std::string& prefix : {"\0\0\0\0\x0B"s, "\0\xFF\xFF\xFF\xFF"s, "\1\0\0\0\1"s}) {
    MessageReader reader(10);
    reader.Append(prefix);
    CHECK_THROWS_AS(reader.Next(), Status);
  }
}

TEST_CASE("a status message is percent-encoded, and is never cut inside a character") {
  CHECK(EncodeStatusMessage(" 100% of é\n~ ") == "%20100%25 of %C3%A9%0A~%20");
  const std::string filler(2047, 'a');
  CHECK(EncodeStatusMessage(filler + "é") == filler);
}

}  // namespace
}  // namespace outrigger
