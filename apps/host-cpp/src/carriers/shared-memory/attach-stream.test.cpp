#include "carriers/shared-memory/attach-stream.h"

#include <doctest/doctest.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>

namespace outrigger {
namespace {

// Records what the host puts on the stream.
struct RecordedResponses final : Carrier {
  void Add(const v1::HostMessage& message, const std::vector<Blob>& /*blobs*/) override { last = message; }
  void Flush() override {}
  void Finish(Status status) override { code = status.code; }
  [[nodiscard]] size_t backlog() const override { return 0; }

  v1::HostMessage last;
  std::atomic<int> code = -1;
};

// A host with an empty library. It is never destroyed, since the library thread never ends.
struct EmptyHost {
  static EmptyHost& Get() {
    static auto* const host = new EmptyHost;
    return *host;
  }

  static std::string EncodeContract() {
    v1::Contract contract;
    contract.set_format_version(1);
    contract.mutable_native();
    return contract.SerializeAsString();
  }

  EmptyHost() { limits.set_max_clients(1); }

  v1::Limits limits;
  Library library{EncodeContract()};
  Scheduler scheduler{1, false, {}, std::chrono::hours(1)};
  SessionTable sessions{limits, scheduler};
};

// A client's files, and a stream on which it can offer them.
struct OfferFixture {
  static constexpr uint32_t kRingBytes = 4096;
  static constexpr size_t kMemoryBytes = 4096 + size_t{2} * kRingBytes;

  OfferFixture() {
    std::filesystem::create_directory(address.folder);
    WriteMemory(address.name, kMemoryBytes);
    REQUIRE(mkfifo(address.PathOf("to-host").c_str(), 0600) == 0);
    REQUIRE(mkfifo(address.PathOf("to-client").c_str(), 0600) == 0);
    to_client = open(address.PathOf("to-client").c_str(), O_RDONLY | O_NONBLOCK);
  }
  OfferFixture(const OfferFixture&) = delete;
  OfferFixture& operator=(const OfferFixture&) = delete;
  ~OfferFixture() {
    close(to_client);
    std::error_code ignored;
    std::filesystem::remove_all(address.folder, ignored);
  }

  void WriteMemory(std::string start, size_t size) const {
    start.resize(size);
    std::ofstream(address.PathOf("memory")) << start;
  }

  bool Greet(const std::string& name) {
    v1::AttachRequest request;
    v1::Hello& hello = *request.add_messages()->mutable_hello();
    hello.set_protocol_version(1);
    hello.set_memory_name(name);
    stream->OnRequest(request.SerializeAsString());
    return responses->last.welcome().shares_memory();
  }

  // Returns the refusal.
  std::string Share(uint32_t ring_bytes = kRingBytes) {
    v1::AttachRequest request;
    request.add_messages()->mutable_share()->set_ring_bytes(ring_bytes);
    stream->OnRequest(request.SerializeAsString());
    return responses->last.has_shared() ? responses->last.shared().refusal() : "no answer";
  }

  [[nodiscard]] bool IsPipeClosed() const {
    pollfd pipe{to_client, POLLIN, 0};
    return poll(&pipe, 1, 0) == 1 && (pipe.revents & POLLHUP) != 0;
  }

  const SharedChannel::Address address{std::filesystem::temp_directory_path() / Concat("outrigger-test-", getpid()),
                                       "00112233445566778899aabbccddeeff"};
  int to_client = -1;
  const std::shared_ptr<RecordedResponses> responses = std::make_shared<RecordedResponses>();
  std::unique_ptr<AttachStream> stream =
      std::make_unique<AttachStream>(EmptyHost::Get().library, EmptyHost::Get().sessions, responses, address.folder);
};

TEST_CASE_FIXTURE(OfferFixture, "the host accepts a client's files, and removes them") {
  SUBCASE("with a regular file") {}
  SUBCASE("with a link to one") {
    std::filesystem::rename(address.PathOf("memory"), address.folder / "target");
    std::filesystem::create_symlink("target", address.PathOf("memory"));
  }
  REQUIRE(Greet(address.name));
  CHECK(Share().empty());
  std::filesystem::remove(address.folder / "target");
  CHECK(std::filesystem::is_empty(address.folder));
  CHECK_FALSE(IsPipeClosed());
  stream.reset();
  CHECK(IsPipeClosed());
}

TEST_CASE_FIXTURE(OfferFixture, "the host refuses files that are not as specified, and removes them") {
  uint32_t ring_bytes = kRingBytes;
  std::string cause;
  SUBCASE("memory without its name") {
    WriteMemory("other", kMemoryBytes);
    cause = "does not start with its name";
  }
  SUBCASE("memory that is too short") {
    WriteMemory(address.name, kMemoryBytes - 1);
    cause = "is not of the size";
  }
  SUBCASE("a ring whose size is no power of two") {
    ring_bytes = 5000;
    cause = "power of two";
  }
  SUBCASE("a regular file for a pipe") {
    std::filesystem::remove(address.PathOf("to-host"));
    std::ofstream(address.PathOf("to-host")) << "x";
    cause = "is not a FIFO";
  }
  SUBCASE("a link for a pipe") {
    std::filesystem::remove(address.PathOf("to-client"));
    std::filesystem::create_symlink(address.PathOf("to-host"), address.PathOf("to-client"));
    cause = "cannot open";
  }
  REQUIRE(Greet(address.name));
  CHECK(Share(ring_bytes).find(cause) != std::string::npos);
  CHECK(std::filesystem::is_empty(address.folder));
  CHECK(responses->code == -1);
}

TEST_CASE_FIXTURE(OfferFixture, "the host makes no offer for a name that is not well formed") {
  CHECK_FALSE(Greet("../12233445566778899aabbccddeeff"));
  CHECK(Share() == "the host has not offered to share memory");
}

TEST_CASE_FIXTURE(OfferFixture, "the host removes the files of a client that leaves before it shares them") {
  REQUIRE(Greet(address.name));
  stream.reset();
  CHECK(std::filesystem::is_empty(address.folder));
}

TEST_CASE_FIXTURE(OfferFixture, "a request on the stream ends a session that shares memory") {
  REQUIRE(Greet(address.name));
  REQUIRE(Share().empty());
  stream->OnRequest("");
  CHECK(responses->code == Status::kInvalidArgument);
  CHECK(IsPipeClosed());
}

TEST_CASE_FIXTURE(OfferFixture, "a forked child does not keep the client's pipe open") {
  REQUIRE(Greet(address.name));
  REQUIRE(Share().empty());
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child == 0) _exit(raise(SIGSTOP));
  waitpid(child, nullptr, WUNTRACED);
  stream.reset();
  CHECK(IsPipeClosed());
  kill(child, SIGKILL);
  waitpid(child, nullptr, 0);
}

}  // namespace
}  // namespace outrigger
