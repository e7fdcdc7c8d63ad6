#include <doctest/doctest.h>

#include <random>

#include "carriers/shared-memory/frame-reader.h"
#include "carriers/shared-memory/frame-writer.h"
#include "protocol/status.h"

namespace outrigger {
namespace {

// A ring with a writer and a reader. It lists the warnings and the blobs that come out.
struct RingFixture : FrameReader::Receiver {
  explicit RingFixture(size_t ring_bytes = 64) : bytes(ring_bytes) {}

  void OnBatch(std::string_view content) override {
    v1::AttachResponse batch;
    REQUIRE(batch.ParseFromString(std::string(content)));
    for (const v1::HostMessage& message : batch.messages()) received.push_back("text " + message.warning().message());
  }
  void OnBlobStart(uint64_t size) override { received.push_back("blob " + std::to_string(size) + " "); }
  void OnBlobBytes(std::string_view part) override { received.back() += part; }
  void OnRoomMade() override { ++rings; }

  void AddText(const std::string& text) {
    v1::HostMessage message;
    message.mutable_warning()->set_message(text);
    writer.Add(message, message.ByteSizeLong());
    sent.push_back("text " + text);
  }

  void AddBlob(const std::string& content) {
    const auto copy = Buffer::CopyOf(content);
    writer.Add({copy->bytes(), copy});
    sent.push_back("blob " + std::to_string(content.size()) + " " + content);
  }

  void Publish(std::string_view raw) {
    Copy(bytes.data(), raw.data(), raw.size());
    written = raw.size();
  }

  std::vector<char> bytes;
  SharedWord written = 0;
  SharedWord read = 0;
  SharedWord writer_waits = 0;
  const Ring ring{{bytes.data(), bytes.size()}, written, read, writer_waits};
  FrameWriter writer{ring};
  FrameReader reader{ring};
  std::vector<std::string> sent;
  std::vector<std::string> received;
  int rings = 0;
};

TEST_CASE("frames of any size arrive whole and in order, through a ring of any size") {
  for (uint32_t seed = 1; seed <= 200; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    RingFixture fixture(size_t{16} << (seed % 9));
    for (int step = 0; step < 200; ++step) {
      const uint32_t roll = random() % 20;
      std::string content(1 + random() % (size_t{1} << (random() % 11)), '\0');
      for (char& letter : content) letter = static_cast<char>('a' + random() % 26);
      if (roll < 3) fixture.AddText(content);
      if (roll == 3) fixture.AddBlob(content);
      if (roll > 3 && roll < 13) fixture.writer.WriteSome();
      if (roll >= 13) fixture.reader.Read(fixture);
    }
    while (fixture.writer.WriteSome() || fixture.reader.Read(fixture)) continue;
    REQUIRE(fixture.received == fixture.sent);
    REQUIRE(fixture.writer.backlog() == 0);
    REQUIRE_FALSE(fixture.reader.is_inside_frame());
  }
}

TEST_CASE("the counts of a ring wrap round at 2^32") {
  // This counts the blobs' bytes, and does not keep them.
  struct Counter final : RingFixture {
    using RingFixture::RingFixture;
    void OnBlobBytes(std::string_view part) override { blob_bytes += part.size(); }
    uint64_t blob_bytes = 0;
  } fixture(size_t{128} << 10U);
  const auto blob = std::make_shared<Buffer>(1000003);
  constexpr uint64_t kBlobs = 4400;
  for (uint64_t count = 0; count < kBlobs; ++count) fixture.writer.Add({blob->bytes(), blob});
  fixture.AddText("last");
  while (fixture.writer.WriteSome() || fixture.reader.Read(fixture)) continue;
  CHECK(fixture.blob_bytes == kBlobs * blob->size());
  CHECK(fixture.received.back() == "text last");
}

TEST_CASE_FIXTURE(RingFixture, "a frame has its size, least significant byte first, and then its kind") {
  AddBlob("abc");
  REQUIRE(writer.WriteSome());
  CHECK(BytesAt(bytes.data(), written) == std::string_view("\3\0\0\0\0\0\0\2abc", 11));
}

TEST_CASE_FIXTURE(RingFixture, "a writer that has asked for room is rung once") {
  AddBlob(std::string(200, 'x'));
  REQUIRE(writer.WriteSome());
  CHECK_FALSE(writer.WriteSome());
  CHECK_FALSE(writer.AskForRoom());
  reader.Read(*this);
  REQUIRE(writer.WriteSome());
  reader.Read(*this);
  CHECK(rings == 1);
  CHECK(reader.is_inside_frame());
}

TEST_CASE_FIXTURE(RingFixture, "a reader refuses what breaks the protocol") {
  using namespace std::string_view_literals;
  SUBCASE("more bytes than the ring holds") { written = 65; }
  SUBCASE("a count that goes back") { written = UINT32_MAX; }
  SUBCASE("part of a header") { Publish("\1\0\0\0\0\0\0"sv); }
  SUBCASE("an empty frame") { Publish("\0\0\0\0\0\0\0\1"sv); }
  SUBCASE("an unknown kind") { Publish("\1\0\0\0\0\0\0\3x"sv); }
  SUBCASE("a batch of 2 GiB") { Publish("\0\0\0\x80\0\0\0\1x"sv); }
  CHECK_THROWS_AS(reader.Read(*this), Status);
  CHECK(received.empty());
}

TEST_CASE_FIXTURE(RingFixture, "a writer refuses a count of more bytes than it wrote") {
  AddBlob(std::string(200, 'x'));
  REQUIRE(writer.WriteSome());
  read = written + 1;
  CHECK_THROWS_AS(writer.WriteSome(), Status);
}

TEST_CASE_FIXTURE(RingFixture, "unread batches congest a writer, and one large value does not") {
  const auto blob = std::make_shared<Buffer>(size_t{64} << 20U);
  writer.Add({blob->bytes(), blob});
  CHECK_FALSE(writer.is_congested());
  for (int count = 0; count < 32; ++count) AddText(std::string(size_t{1} << 20U, 'x'));
  CHECK(writer.is_congested());
}

}  // namespace
}  // namespace outrigger
