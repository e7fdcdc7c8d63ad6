#pragma once

#include <memory>
#include <set>
#include <unordered_map>

#include "carriers/nghttp2/stream-rpc.h"
#include "carriers/nghttp2/transport.h"
#include "carriers/rpc/rpc-router.h"

namespace outrigger {

// One client's HTTP/2 connection, and its RPCs. It has no socket: its owner gives it the bytes that
// arrive, and it sends through a `Transport::Link`. It belongs to the server thread.
//
// Any local process can connect, and may check the host's health with no token. So until one of its
// RPCs has shown the token, a connection is not trusted, and gets little memory.
class Connection {
 public:
  // `peer` names the client in the log.
  Connection(RpcRouter& router, Transport::Link link, std::string peer);

  // Serves what has arrived. Give it no more than `read_size` bytes, and only while `interest` asks.
  void Receive(std::string_view bytes);
  // The socket has room again.
  void OnWritable() { transport_->OnWritable(); }
  // The socket has ended, or is about to be closed.
  void Close() { transport_->Close(); }
  // Acts on what has happened since the last call. Call it after `OnWritable`, `Close` and each wake-up.
  void Advance();

  // Nothing, once the connection has closed. Its socket is then no longer used.
  [[nodiscard]] std::optional<Transport::Interest> interest() const { return transport_->interest(); }
  [[nodiscard]] size_t read_size() const { return trusted_ ? kReadSize : kUntrustedReadSize; }
  [[nodiscard]] bool is_trusted() const { return trusted_; }
  // Whether `Advance` must be called again soon, even if nothing wakes the server thread.
  [[nodiscard]] bool is_waiting() const { return !waiting_.empty(); }
  // A closed connection may be destroyed only when this is false.
  [[nodiscard]] bool has_rpcs() const { return !rpcs_.empty(); }

  static constexpr size_t kReadSize = size_t{256} << 10U;

 private:
  static constexpr size_t kUntrustedReadSize = size_t{4} << 10U;

  void Open(const StreamEvent& event);
  void AdvanceRpc(int32_t stream);

  RpcRouter& router_;
  const std::shared_ptr<Transport> transport_;
  const std::string peer_;
  std::unordered_map<int32_t, std::unique_ptr<StreamRpc>> rpcs_;
  // The streams of the RPCs that are in the state `kWaiting`.
  std::set<int32_t> waiting_;
  bool trusted_ = false;
};

}  // namespace outrigger
