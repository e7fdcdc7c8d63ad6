#include "carriers/rpc/send-queue.h"

#include <doctest/doctest.h>

#include <random>

#include "protocol/blob-assembler.h"

namespace outrigger {
namespace {

// Keeps what is written, decoded by protobuf's own parser.
struct RecordingWriter final : SendQueue::Writer {
  void Write(std::string head, Blob tail) override {
    REQUIRE(batches.emplace_back().ParseFromString(head.append(tail.bytes)));
  }
  void Finish(const Status& final_status) override { status = final_status; }

  std::vector<v1::AttachResponse> batches;
  std::optional<Status> status;
};

v1::HostMessage ResultOf(uint32_t call) {
  v1::HostMessage message;
  message.mutable_result()->set_id(call);
  return message;
}

TEST_CASE("messages gather into one batch while a write is under way") {
  RecordingWriter writer;
  SendQueue queue(writer);
  for (uint32_t call = 1; call <= 3; ++call) {
    queue.Add(ResultOf(call), {});
    queue.Flush();
  }
  queue.Finish({Status::kUnavailable, "closing"});
  queue.Add(ResultOf(4), {});
  CHECK(writer.batches.size() == 1);

  queue.OnWritten(true);
  REQUIRE(writer.batches.size() == 2);
  CHECK(writer.batches[1].messages_size() == 2);
  CHECK_FALSE(writer.status.has_value());

  queue.OnWritten(true);
  CHECK(writer.status.value().details == "closing");
  queue.OnWritten(true);
}

TEST_CASE("a blob travels in chunks ahead of its message, and is put together again") {
  std::mt19937 random(1);
  std::string bytes((size_t{1} << 20U) + 17, '\0');
  for (char& byte : bytes) byte = static_cast<char>(random());
  Blob blob{bytes};
  blob.Own();
  RecordingWriter writer;
  SendQueue queue(writer);
  queue.Add(ResultOf(7), {blob});
  queue.Flush();
  while (queue.backlog() > 0) queue.OnWritten(true);
  queue.OnWritten(true);
  REQUIRE(writer.batches.size() == 4);
  CHECK(writer.batches[3].messages(0).result().id() == 7);

  v1::Limits limits;
  limits.set_max_value_bytes(bytes.size());
  limits.set_max_queued_bytes(2 * bytes.size());
  BlobAssembler assembler(limits);
  CHECK_THROWS_AS(assembler.Add(writer.batches[1].messages(0).chunk(), 0), Status);
  for (size_t index = 0; index < 3; ++index) assembler.Add(writer.batches[index].messages(0).chunk(), 0);
  CHECK((assembler.Take().blobs.at(0)->bytes() == bytes));
}

TEST_CASE("after a failed write, nothing more is kept or written") {
  RecordingWriter writer;
  SendQueue queue(writer);
  queue.Add(ResultOf(1), {});
  queue.Flush();
  queue.Add(ResultOf(2), {});
  queue.OnWritten(false);
  queue.Add(ResultOf(3), {});
  queue.Flush();
  CHECK(writer.batches.size() == 1);
  CHECK(queue.backlog() == 0);
  CHECK(queue.Close());
}

}  // namespace
}  // namespace outrigger
