// fuzz-nghttp2 COUNT [FIRST] feeds mutated conversations to the connection of the nghttp2 server, and through
// it to a real engine. Each input is made from its own number alone, counting from FIRST. So
// `fuzz-nghttp2 1 N` repeats input N, apart from the timing of the library thread.

#include <google/protobuf/stubs/logging.h>

#include <iostream>

#include "callbacks/shim-api.h"
#include "diagnostics/log.h"
#include "fuzzed-library.h"
#include "mutator.h"
#include "platform/process.h"
#include "request-writer.h"
#include "simulated-socket.h"

// This is in GCC's <sanitizer/common_interface_defs.h>, which clang-tidy does not find.
extern "C" void __sanitizer_set_death_callback(void (*callback)());

namespace outrigger::fuzz {

namespace {

using namespace std::chrono_literals;

std::atomic<uint64_t> running_input = 0;

void NameRunningInput() { std::cerr << "The input was number " << running_input << ".\n"; }

// Small limits keep each input quick. With one client at most, a session that was never ended makes
// the valid conversations fail.
v1::Limits SmallLimits() {
  v1::Limits limits;
  limits.set_max_value_bytes(1 << 20);
  limits.set_max_depth(30);
  limits.set_max_handles(100);
  limits.set_max_queued_calls(100);
  limits.set_max_queued_bytes(4 << 20);
  limits.set_max_clients(1);
  return limits;
}

// A host without its sockets, and the inputs that it is fed.
class Fuzzer {
 public:
  Fuzzer() { library_.Load({}, "", HostApi()); }

  // Throws unless each valid conversation gets the replies that it should.
  void CheckValidConversations() {
    for (const Conversation& conversation : conversations_) {
      SimulatedSocket socket(router_, scheduler_.library, {});
      RequestWriter writer;
      socket.Deliver(NGHTTP2_CLIENT_MAGIC);
      for (const Turn& turn : conversation.turns) {
        socket.Deliver(Encode(writer.FramesOf(turn, socket.reader().session())));
        socket.Settle(1h);
      }
      const Replies replies = socket.reader().replies();
      socket.Close();
      if (replies != conversation.expected) {
        throw std::logic_error("the conversation '" + conversation.name + "' got " + Describe(replies));
      }
    }
  }

  void Feed(uint64_t input) {
    Mutator mutator(input);
    std::vector<Turn> turns = conversations_[mutator.Below(conversations_.size())].turns;
    // A change to an outer layer often hides those inside it, so each input has changes in only one.
    const auto layer = static_cast<Layer>(std::min<size_t>(mutator.Below(4), kMessages));
    std::vector<size_t> changes(turns.size());
    for (size_t left = 1 + mutator.Below(3); left > 0; --left) ++changes[mutator.Below(turns.size())];

    SimulatedSocket socket(router_, scheduler_.library, RandomBehaviour(mutator));
    RequestWriter writer;
    for (size_t index = 0; index < turns.size(); ++index) {
      const auto times = [&](Layer wanted) { return layer == wanted ? changes[index] : 0; };
      for (size_t left = times(kMessages); left > 0; --left) MutateSomeMessage(turns[index], mutator);
      std::vector<Frame> frames = writer.FramesOf(turns[index], socket.reader().session());
      for (size_t left = times(kFrames); left > 0; --left) mutator.MutateFrames(frames);
      std::string bytes = (index == 0 ? NGHTTP2_CLIENT_MAGIC : "") + Encode(frames);
      for (size_t left = times(kBytes); left > 0; --left) mutator.MutateBytes(bytes);

      const size_t cut = mutator.Below(bytes.size() + 1);
      socket.Deliver(bytes.substr(0, cut));
      socket.Deliver(bytes.substr(cut));
      // A client that does not wait races with the library thread.
      if (!mutator.OneIn(16)) socket.Settle(2ms);
    }
    socket.Close();
    Count(socket.reader());
  }

  void Report(uint64_t inputs) const {
    std::cout << R"({"inputs":)" << inputs << R"(,"sessions":)" << sessions_opened_ << R"(,"libraryCalls":)"
              << LibraryCalls() << R"(,"replies":)" << Describe(total_) << "}" << std::endl;
  }

 private:
  enum Layer : uint8_t { kBytes, kFrames, kMessages };

  static std::string Encode(const std::vector<Frame>& frames) {
    std::string bytes;
    for (const Frame& frame : frames) bytes += frame.Encode();
    return bytes;
  }

  static std::string Describe(const Replies& replies) {
    return Concat(R"({"successes":)", replies.successes, R"(,"failures":)", replies.failures, R"(,"invocations":)",
                  replies.invocations, R"(,"otherMessages":)", replies.other_messages, R"(,"trailers":)",
                  replies.trailers, "}");
  }

  static SimulatedSocket::Behaviour RandomBehaviour(Mutator& mutator) {
    SimulatedSocket::Behaviour behaviour;
    if (mutator.OneIn(8)) behaviour = {.room = 1 + mutator.Below(100), .lifetime = 5000};
    if (mutator.OneIn(16)) behaviour.lifetime = mutator.Below(500);
    return behaviour;
  }

  // Changes any payload of a turn. Its last message is favoured, since a bad hello ends the conversation.
  static void MutateSomeMessage(Turn& turn, Mutator& mutator) {
    Action* chosen = &turn[mutator.Below(turn.size())];
    if (!mutator.OneIn(4)) {
      for (Action& action : turn) chosen = action.kind == Action::kMessage ? &action : chosen;
    }
    mutator.MutateMessage(chosen->frame.payload);
  }

  void Count(const ReplyReader& reader) {
    if (!reader.session().empty()) ++sessions_opened_;
    total_.successes += reader.replies().successes;
    total_.failures += reader.replies().failures;
    total_.invocations += reader.replies().invocations;
    total_.other_messages += reader.replies().other_messages;
    total_.trailers += reader.replies().trailers;
  }

  const std::vector<Conversation> conversations_ = ValidConversations();
  const std::string token_ = kToken;
  const v1::Limits limits_ = SmallLimits();
  Library library_{EncodeFuzzedContract()};
  Scheduler scheduler_{1, false, {}, 1h};
  SessionTable sessions_{limits_, scheduler_};
  RpcRouter router_{token_, library_, sessions_};
  uint64_t sessions_opened_ = 0;
  Replies total_;
};

void Run(uint64_t count, uint64_t first) {
  constexpr uint64_t kInputsPerReport = 50000;
  Log::SetLevel(Log::Level::kOff);
  google::protobuf::SetLogHandler(nullptr);
  __sanitizer_set_death_callback(NameRunningInput);
  // Never destroyed, since the library thread never ends.
  static auto* const fuzzer = new Fuzzer;
  fuzzer->CheckValidConversations();
  for (uint64_t done = 1; done <= count; ++done) {
    running_input = first + done - 1;
    fuzzer->Feed(running_input);
    if (done % kInputsPerReport != 0 && done != count) continue;
    fuzzer->CheckValidConversations();
    fuzzer->Report(done);
  }
}

}  // namespace

}  // namespace outrigger::fuzz

int main(int count, char** words) {
  if (count != 2 && count != 3) {
    std::cerr << "Usage: fuzz-nghttp2 COUNT [FIRST]\n";
    return 2;
  }
  try {
    outrigger::fuzz::Run(std::stoull(words[1]), count == 3 ? std::stoull(words[2]) : 0);
  } catch (const std::exception& error) {
    std::cerr << "The fuzzer failed: " << error.what() << ".\n";
    outrigger::fuzz::NameRunningInput();
    outrigger::ExitAtOnce(1);
  }
}
