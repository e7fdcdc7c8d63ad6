#include "hostile-client.h"

#include <future>
#include <thread>

#include "hostile-frames.h"
#include "simulated-client.h"

namespace outrigger::fuzz {

namespace {

using namespace std::chrono_literals;

constexpr uint32_t kHostileRingBytes = 4096;

// A client that has corrupted the words cannot count on being heard, so it waits only this long for anything.
constexpr auto kPatience = 1ms;

void CorruptSomeWord(Region memory, Mutator& mutator) {
  constexpr size_t kWords = 9;
  constexpr size_t kWordSpacing = 128;
  auto& word = *static_cast<SharedWord*>(Offset(memory.address, kWordSpacing * (1 + mutator.Below(kWords))));
  word = HostileWord(word, kHostileRingBytes, mutator);
}

// Changes the memory on a thread of its own, for as long as it lives.
class Scribbler {
 public:
  Scribbler(const SimulatedClient& client, uint64_t seed) : thread_([this, &client, seed] { Run(client, seed); }) {
    while (!has_started_) std::this_thread::yield();
  }
  Scribbler(const Scribbler&) = delete;
  Scribbler& operator=(const Scribbler&) = delete;
  ~Scribbler() {
    is_ending_ = true;
    thread_.join();
  }

 private:
  void Run(const SimulatedClient& client, uint64_t seed) {
    Mutator mutator(seed);
    const bool changes_words = mutator.OneIn(2);
    const Ring ring = client.layout().to_host();
    has_started_ = true;
    while (!is_ending_) {
      // It aims at the bytes that the host is about to read.
      const size_t ahead = mutator.Below(mutator.OneIn(2) ? 64 : ring.bytes.size);
      Store(Offset(ring.bytes.address, (ring.read + ahead) % ring.bytes.size), static_cast<char>(mutator.Below(256)));
      if (changes_words && mutator.OneIn(64)) CorruptSomeWord(client.memory(), mutator);
      if (mutator.OneIn(16)) std::this_thread::yield();
    }
  }

  std::atomic<bool> has_started_ = false;
  std::atomic<bool> is_ending_ = false;
  std::thread thread_;
};

// Keeps the host going until the condition holds, the session ends or the time is up.
bool Persist(SimulatedClient& client, std::chrono::milliseconds time, const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + time;
  while (!condition()) {
    if (client.status() || std::chrono::steady_clock::now() > deadline) return false;
    client.SkipOutput();
    client.RingHost();
    std::this_thread::yield();
  }
  return true;
}

// Returns a flag that is set when the library thread has run the jobs that it has now.
std::shared_future<void> MarkLibrary(SimulatedHost& host) {
  const auto reached = std::make_shared<std::promise<void>>();
  std::shared_future<void> future = reached->get_future();
  host.scheduler.library.Post([reached] { reached->set_value(); });
  return future;
}

void WriteFrame(SimulatedClient& client, SimulatedHost& host, std::string_view frame, Mutator& mutator) {
  while (!frame.empty()) {
    const std::string_view part = frame.substr(0, FrameHeader::kBytes + mutator.Below(kHostileRingBytes / 2));
    if (!Persist(client, kPatience, [&] { return client.TryWrite(part); })) return;
    frame.remove_prefix(part.size());
  }
  // A client that does not wait races with the host's threads.
  if (mutator.OneIn(8)) return;
  Persist(client, kPatience, [&] { return client.is_all_read(); });
  const auto mark = MarkLibrary(host);
  Persist(client, kPatience, [&] { return IsLibraryCallingBack() || mark.wait_for(0s) == std::future_status::ready; });
}

}  // namespace

HostileSession RunHostileClient(SimulatedHost& host, Mutator& mutator) {
  enum Attack : uint8_t { kWords, kScribbles, kFrames };
  const auto attack = static_cast<Attack>(std::min<size_t>(mutator.Below(4), kFrames));
  std::vector<std::string> frames = ValidFrames(mutator);
  for (size_t left = attack == kFrames ? 1 + mutator.Below(2) : 0; left > 0; --left) MutateSomeFrame(frames, mutator);

  SimulatedClient client(host.library, host.sessions, kHostileRingBytes);
  std::optional<Scribbler> scribbler;
  if (attack == kScribbles) scribbler.emplace(client, mutator.Below(UINT32_MAX));
  for (const std::string& frame : frames) {
    WriteFrame(client, host, frame, mutator);
    if (attack != kWords) continue;
    CorruptSomeWord(client.memory(), mutator);
    client.RingHost();
  }
  if (!mutator.OneIn(4)) {
    client.HalfClose();
    // With its words intact, the client must get a status.
    Persist(client, attack == kFrames ? SimulatedClient::kHangTime : kPatience, [] { return false; });
    if (attack == kFrames && !client.status()) throw std::logic_error("the host never ends the stream");
  }
  const Status status = client.status().value_or(Status{});
  client.Cancel();
  if (MarkLibrary(host).wait_for(SimulatedClient::kHangTime) != std::future_status::ready) {
    throw std::logic_error("the library thread hangs");
  }
  if (status.code != Status::kOk && status.code != Status::kInvalidArgument) {
    throw std::logic_error("the session ended with: " + status.details);
  }
  return {.was_scribbled = attack == kScribbles, .was_refused = status.code == Status::kInvalidArgument};
}

}  // namespace outrigger::fuzz
