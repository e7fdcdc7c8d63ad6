#include "platform/socket.h"

#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <memory>
#include <stdexcept>
#include <system_error>
#include <vector>

namespace outrigger {

namespace {

void CheckSocketCall(intptr_t result) {
  if (result < 0) throw std::runtime_error(std::generic_category().message(errno));
}

bool SocketIsNotReady() { return errno == EAGAIN || errno == EINTR; }

auto ParseSocketAddress(const std::string& ip, int port) {
  const std::string digits = ip.starts_with('[') ? ip.substr(1, ip.size() - 2) : ip;
  const addrinfo hints{.ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  const int error = getaddrinfo(digits.c_str(), std::to_string(port).c_str(), &hints, &found);
  if (error != 0) throw std::runtime_error(gai_strerror(error));
  return std::unique_ptr<addrinfo, decltype(&freeaddrinfo)>(found, freeaddrinfo);
}

void EnableSocketOption(int socket, int level, int option) {
  const int on = 1;
  setsockopt(socket, level, option, &on, sizeof on);
}

// `get_name` is `getsockname` or `getpeername`. IPv4 and IPv6 addresses have their port in the same place.
int PortOfSocket(int socket, int (*get_name)(int, sockaddr*, socklen_t*)) {
  sockaddr_in6 address{};
  socklen_t size = sizeof address;
  get_name(socket, static_cast<sockaddr*>(static_cast<void*>(&address)), &size);
  return ntohs(address.sin6_port);
}

}  // namespace

Socket::Socket(intptr_t handle) : handle_(handle) { CheckSocketCall(handle); }

Socket::~Socket() {
  if (handle_ != kNone) close(handle_);
}

Socket Socket::Listen(const std::string& ip, int port) {
  const auto address = ParseSocketAddress(ip, port);
  Socket listener(socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  // This lets a host restart while the connections of the last one linger. It does not share the port.
  EnableSocketOption(listener.handle_, SOL_SOCKET, SO_REUSEADDR);
  CheckSocketCall(bind(listener.handle_, address->ai_addr, address->ai_addrlen));
  CheckSocketCall(listen(listener.handle_, SOMAXCONN));
  return listener;
}

Socket Socket::Connect(const std::string& ip, int port) {
  const auto address = ParseSocketAddress(ip, port);
  Socket connected(socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0));
  CheckSocketCall(connect(connected.handle_, address->ai_addr, address->ai_addrlen));
  CheckSocketCall(fcntl(connected.handle_, F_SETFL, O_NONBLOCK));
  EnableSocketOption(connected.handle_, IPPROTO_TCP, TCP_NODELAY);
  return connected;
}

std::pair<Socket, Socket> Socket::Pair() {
  std::array<int, 2> ends{};
  CheckSocketCall(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, ends.data()));
  return {Socket(ends[0]), Socket(ends[1])};
}

void Socket::Wait(std::span<Watch> watches, std::optional<std::chrono::milliseconds> timeout) {
  std::vector<pollfd> polled;
  polled.reserve(watches.size());
  for (const Watch& watch : watches) {
    const auto events = static_cast<short>((watch.wants_read ? POLLIN : 0) | (watch.wants_write ? POLLOUT : 0));
    polled.push_back({static_cast<int>(watch.socket->handle_), events, 0});
  }
  poll(polled.data(), polled.size(), timeout ? static_cast<int>(timeout->count()) : -1);
  for (size_t index = 0; index < watches.size(); ++index) {
    watches[index].readable = (polled[index].revents & ~POLLOUT) != 0;
    watches[index].writable = (polled[index].revents & ~POLLIN) != 0;
  }
}

std::optional<Socket> Socket::Accept() const {
  const int handle = accept4(handle_, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK);
  if (handle < 0 && (SocketIsNotReady() || errno == ECONNABORTED)) return std::nullopt;
  Socket accepted(handle);
  EnableSocketOption(handle, IPPROTO_TCP, TCP_NODELAY);
  return accepted;
}

std::optional<size_t> Socket::Send(std::string_view bytes) const {
  const ssize_t count = send(handle_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
  if (count >= 0) return count;
  if (SocketIsNotReady()) return 0;
  return std::nullopt;
}

std::optional<size_t> Socket::Receive(std::span<char> buffer) const {
  const ssize_t count = recv(handle_, buffer.data(), buffer.size(), 0);
  if (count > 0) return count;
  if (count < 0 && SocketIsNotReady()) return 0;
  return std::nullopt;
}

int Socket::port() const { return PortOfSocket(handle_, getsockname); }

int Socket::peer_port() const { return PortOfSocket(handle_, getpeername); }

}  // namespace outrigger
