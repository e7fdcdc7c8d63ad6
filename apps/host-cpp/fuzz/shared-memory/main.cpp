// fuzz-shared-memory tests the shared-memory carrier against a real engine. It has two modes.
//
//   hostile COUNT [FIRST]   For AddressSanitizer. Most inputs go to the frame reader alone, and every
//                           sixteenth is a whole session. Each is made from its own number, counting from
//                           FIRST, so `hostile 1 N` repeats input N, apart from the timing of threads.
//   honest COUNT [FIRST]    For ThreadSanitizer. Several clients at once run a session each, COUNT times, and check
//                           every answer. A wake-up that is lost shows as a hang.

#include <google/protobuf/stubs/logging.h>

#include <future>
#include <iostream>

#include "diagnostics/log.h"
#include "honest-client.h"
#include "hostile-client.h"
#include "platform/process.h"
#include "reader-check.h"

// This is in GCC's <sanitizer/common_interface_defs.h>, which clang-tidy does not find.
extern "C" void __sanitizer_set_death_callback(void (*callback)());

namespace outrigger::fuzz {

namespace {

std::atomic<uint64_t> running_input = 0;

void NameRunningInput() { std::cerr << "The input was number " << running_input << ".\n"; }

void RunHostile(uint64_t count, uint64_t first) {
  constexpr uint64_t kInputsPerSession = 16;
  constexpr uint64_t kInputsPerHonestClient = 4096;
  // With one client at most, a session that was never ended makes the next one fail.
  static auto* const host = new SimulatedHost(/*concurrency=*/1, /*most_clients=*/1);
  uint64_t refused_inputs = 0;
  uint64_t sessions = 0;
  uint64_t refused_sessions = 0;
  uint64_t scribbled_sessions = 0;
  uint64_t library_calls = 0;
  for (uint64_t input = first; input < first + count; ++input) {
    running_input = input;
    Mutator mutator(input);
    if (input % kInputsPerSession != 0) {
      refused_inputs += CheckReader(mutator) ? 1 : 0;
      continue;
    }
    const uint64_t calls_before = LibraryCalls();
    const HostileSession session = RunHostileClient(*host, mutator);
    ++sessions;
    refused_sessions += session.was_refused ? 1 : 0;
    scribbled_sessions += session.was_scribbled ? 1 : 0;
    library_calls += LibraryCalls() - calls_before;
    if (input % kInputsPerHonestClient == 0) RunHonestClient(*host, input, /*steps=*/10);
  }
  std::cout << R"({"inputs":)" << count << R"(,"refusedInputs":)" << refused_inputs << R"(,"sessions":)" << sessions
            << R"(,"refusedSessions":)" << refused_sessions << R"(,"scribbledSessions":)" << scribbled_sessions
            << R"(,"libraryCalls":)" << library_calls << "}" << std::endl;
}

void RunHonest(uint64_t count, uint64_t first) {
  constexpr uint32_t kMostClients = 3;
  static auto* const serial = new SimulatedHost(/*concurrency=*/1, kMostClients);
  static auto* const concurrent = new SimulatedHost(/*concurrency=*/2, kMostClients);
  uint64_t sessions = 0;
  for (uint64_t input = first; input < first + count; ++input) {
    running_input = input;
    SimulatedHost& host = input % 4 == 3 ? *concurrent : *serial;
    std::vector<std::future<void>> clients(1 + input % kMostClients);
    for (size_t index = 0; index < clients.size(); ++index) {
      const uint64_t seed = input * kMostClients + index;
      clients[index] = std::async(std::launch::async, RunHonestClient, std::ref(host), seed, /*steps=*/50);
    }
    for (std::future<void>& client : clients) client.get();
    sessions += clients.size();
  }
  std::cout << R"({"sessions":)" << sessions << R"(,"libraryCalls":)" << LibraryCalls() << "}" << std::endl;
}

}  // namespace

}  // namespace outrigger::fuzz

int main(int count, char** words) {
  using namespace outrigger;
  const std::string_view mode = count == 3 || count == 4 ? words[1] : "";
  if (mode != "hostile" && mode != "honest") {
    std::cerr << "Usage: fuzz-shared-memory hostile|honest COUNT [FIRST]\n";
    return 2;
  }
  Log::SetLevel(Log::Level::kOff);
  google::protobuf::SetLogHandler(nullptr);
  __sanitizer_set_death_callback(fuzz::NameRunningInput);
  try {
    const auto run = mode == "hostile" ? fuzz::RunHostile : fuzz::RunHonest;
    run(std::stoull(words[2]), count == 4 ? std::stoull(words[3]) : 0);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "The fuzzer failed: " << error.what() << ".\n";
  } catch (const Status& status) {
    std::cerr << "The fuzzer failed: " << status.details << "\n";
  }
  fuzz::NameRunningInput();
  ExitAtOnce(1);
}
