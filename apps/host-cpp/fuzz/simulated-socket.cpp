#include "simulated-socket.h"

#include <algorithm>

#include "fuzzed-library.h"

namespace outrigger::fuzz {

namespace {

using Clock = std::chrono::steady_clock;

constexpr auto kHangTime = std::chrono::seconds(60);
constexpr SimulatedSocket::Duration kPollInterval(1);

}  // namespace

std::optional<size_t> SimulatedSocket::Shared::Take(std::string_view bytes) {
  const std::lock_guard lock(mutex);
  if (behaviour.lifetime == 0) return std::nullopt;
  const size_t count = std::min({bytes.size(), behaviour.room - sent.size(), behaviour.lifetime});
  sent += bytes.substr(0, count);
  behaviour.lifetime -= count;
  if (IsLibraryCallingBack()) changed.notify_one();
  return count;
}

void SimulatedSocket::Shared::Wake() {
  const std::lock_guard lock(mutex);
  woken = true;
  changed.notify_one();
}

SimulatedSocket::SimulatedSocket(RpcRouter& router, LibraryThread& library, Behaviour behaviour)
    : library_(library),
      shared_(new Shared{behaviour}),
      connection_(router,
                  {.send = [shared = shared_](std::string_view bytes) { return shared->Take(bytes); },
                   .wake = [shared = shared_] { shared->Wake(); }},
                  "the fuzzer") {}

void SimulatedSocket::Deliver(std::string_view bytes) {
  while (!bytes.empty()) {
    const auto interest = connection_.interest();
    if (!interest) return;
    if (!interest->read) {
      Serve();
      continue;
    }
    // The bytes get memory of their own, so that AddressSanitizer sees any later use of them.
    const std::string_view piece = bytes.substr(0, connection_.read_size());
    const std::vector<char> received(piece.begin(), piece.end());
    connection_.Receive({received.data(), received.size()});
    bytes.remove_prefix(piece.size());
  }
}

void SimulatedSocket::PostMarker() {
  std::unique_lock lock(shared_->mutex);
  ++shared_->markers;
  lock.unlock();
  library_.Post([shared = shared_] {
    const std::lock_guard lock(shared->mutex);
    --shared->markers;
    shared->changed.notify_one();
  });
}

bool SimulatedSocket::Serve() {
  std::unique_lock lock(shared_->mutex);
  const bool library_is_done = shared_->markers == 0;
  const std::string sent = std::exchange(shared_->sent, {});
  shared_->woken = false;
  lock.unlock();

  reader_.Read(sent);
  connection_.OnWritable();
  connection_.Advance();
  lock.lock();
  return library_is_done && !shared_->woken && shared_->sent.empty();
}

void SimulatedSocket::AwaitChange(Duration timeout) {
  std::unique_lock lock(shared_->mutex);
  shared_->changed.wait_for(lock, timeout,
                            [&] { return shared_->woken || !shared_->sent.empty() || shared_->markers == 0; });
}

void SimulatedSocket::Settle(Duration patience) {
  const auto start = Clock::now();
  const uint64_t invocations = reader_.replies().invocations;
  PostMarker();
  while (!Serve() && reader_.replies().invocations == invocations) {
    const auto waited = Clock::now() - start;
    if (waited > patience && IsLibraryCallingBack()) return;
    if (waited > kHangTime) throw std::logic_error("the host hangs");
    AwaitChange(kPollInterval);
  }
}

void SimulatedSocket::Close() {
  const auto start = Clock::now();
  connection_.Close();
  connection_.Advance();
  PostMarker();
  while (!Serve() || connection_.has_rpcs()) {
    if (Clock::now() - start > kHangTime) throw std::logic_error("the host never lets go of a closed connection");
    AwaitChange(kPollInterval);
  }
}

}  // namespace outrigger::fuzz
