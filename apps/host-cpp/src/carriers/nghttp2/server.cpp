#include "carriers/rpc/server.h"

#include <google/protobuf/stubs/logging.h>

#include <algorithm>
#include <list>

#include "carriers/nghttp2/connection.h"
#include "carriers/nghttp2/loopback-only.h"
#include "carriers/nghttp2/waker.h"
#include "platform/socket.h"
#include "values/concat.h"

namespace outrigger {

namespace {

using Clock = std::chrono::steady_clock;

// How many connections may be open that have not shown the token. Past that, a new one takes the place
// of the oldest, once that has had its time.
constexpr size_t kMostUntrustedPeers = 256;
constexpr auto kTimeToShowToken = std::chrono::seconds(1);

// How often the server looks at what no socket announces.
constexpr auto kTick = HealthService::kRefreshInterval;

// A connection, and the socket that it runs on.
struct Peer {
  Peer(Socket accepted, RpcRouter& router, Waker& waker)
      : socket(std::move(accepted)),
        connection(
            router,
            {.send = [this](std::string_view bytes) { return socket.Send(bytes); }, .wake = [&waker] { waker.Wake(); }},
            Concat("the local port ", socket.peer_port())) {}

  const Socket socket;
  Connection connection;
  const Clock::time_point accepted_at = Clock::now();
};

// The server on nghttp2, for loopback TCP. One thread waits for all of its sockets. It sends no pings,
// since a loopback connection closes when its peer dies.
class Nghttp2Server final : public Server {
 public:
  explicit Nghttp2Server(const ListenAddress& address) : listener_(Socket::Listen(address.ip(), address.port())) {}

  [[nodiscard]] int port() const override { return listener_.port(); }

  void Run(RpcRouter& router) override {
    while (true) {
      WaitForWork(router.health());
      waker_.Disarm(watches_[kWakerWatch].readable);
      for (size_t index = 0; index < watched_peers_.size(); ++index) {
        Serve(*watched_peers_[index], watches_[kFirstPeerWatch + index]);
      }
      if (watches_[kListenerWatch].readable) Accept(router);
      waker_.Arm();
      for (Peer& peer : peers_) peer.connection.Advance();
      if (router.health().is_watched()) router.health().Refresh();
    }
  }

 private:
  // The places in `watches_`.
  enum : uint8_t { kWakerWatch, kListenerWatch, kFirstPeerWatch };

  // Drops the peers that have gone, and waits for the others, for a new one, or for a wake-up.
  void WaitForWork(const HealthService& health) {
    const bool accepts = Clock::now() >= accept_again_at_;
    bool ticks = !accepts || health.is_watched();
    watches_ = {{.socket = &waker_.socket(), .wants_read = true}, {.socket = &listener_, .wants_read = accepts}};
    watched_peers_.clear();
    for (auto peer = peers_.begin(); peer != peers_.end();) {
      const auto interest = peer->connection.interest();
      if (!interest && !peer->connection.has_rpcs()) {
        peer = peers_.erase(peer);
        continue;
      }
      if (interest) {
        watches_.push_back({.socket = &peer->socket, .wants_read = interest->read, .wants_write = interest->write});
        watched_peers_.push_back(&*peer);
      }
      ticks = ticks || peer->connection.is_waiting();
      ++peer;
    }
    Socket::Wait(watches_, ticks ? std::optional(kTick) : std::nullopt);
  }

  // Reads only once, so that no peer can keep the others waiting.
  void Serve(Peer& peer, const Socket::Watch& watch) {
    if (watch.writable) peer.connection.OnWritable();
    if (!watch.readable) return;
    const auto count = peer.socket.Receive(std::span(input_).first(peer.connection.read_size()));
    if (count) {
      peer.connection.Receive({input_.data(), *count});
    } else {
      peer.connection.Close();
    }
  }

  void Accept(RpcRouter& router) {
    try {
      if (MakeRoomForPeer()) {
        if (auto socket = listener_.Accept()) peers_.emplace_back(std::move(*socket), router, waker_);
        return;
      }
    } catch (const std::exception& error) {
      Log::Warn(Concat("Cannot accept a connection: ", error.what()));
    }
    // The connection waits in the system's queue meanwhile.
    accept_again_at_ = Clock::now() + kTick;
  }

  bool MakeRoomForPeer() {
    const auto is_untrusted = [](const Peer& peer) { return !peer.connection.is_trusted(); };
    const size_t untrusted = std::count_if(peers_.begin(), peers_.end(), is_untrusted);
    if (untrusted < kMostUntrustedPeers) return true;
    Peer& oldest = *std::find_if(peers_.begin(), peers_.end(), is_untrusted);
    if (Clock::now() - oldest.accepted_at < kTimeToShowToken) return false;
    oldest.connection.Close();
    return true;
  }

  const Socket listener_;
  Waker waker_;
  // The oldest comes first.
  std::list<Peer> peers_;
  Clock::time_point accept_again_at_;
  std::vector<Socket::Watch> watches_;
  // The peer of each watch from `kFirstPeerWatch` on.
  std::vector<Peer*> watched_peers_;
  std::vector<char> input_ = std::vector<char>(Connection::kReadSize);
};

}  // namespace

std::unique_ptr<Server> Server::Listen(const Settings& settings, const ListenAddress& address) {
  RequireLoopbackTcp(settings, address);
  // protobuf would otherwise print to standard error in a format of its own.
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel, const char*, int, const std::string& message) { Log::Debug(message); });
  try {
    return std::make_unique<Nghttp2Server>(address);
  } catch (const std::runtime_error& error) {
    address.Refuse(Concat(error.what(), ". Choose another port, or 0 for any that is free"));
  }
}

}  // namespace outrigger
