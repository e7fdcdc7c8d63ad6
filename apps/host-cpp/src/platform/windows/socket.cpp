#include "platform/socket.h"

#include <algorithm>
#include <array>
#include <climits>
#include <vector>

#include "platform/windows/winsock-support.h"

namespace outrigger {

namespace {

void CheckSocketCall(intptr_t result) {
  if (result == SOCKET_ERROR) ThrowWinsockError(WSAGetLastError());
}

bool SocketIsNotReady() { return WSAGetLastError() == WSAEWOULDBLOCK; }

auto ParseSocketAddress(const std::string& ip, int port) {
  return LookUpAddress(ip.starts_with('[') ? ip.substr(1, ip.size() - 2) : ip, port, AI_NUMERICHOST);
}

// Without the overlapped flag, Windows would make one thread's call wait for another's.
intptr_t OpenTcpSocket(int family) {
  constexpr DWORD kFlags = WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT;
  return static_cast<intptr_t>(WSASocketW(family, SOCK_STREAM, IPPROTO_TCP, nullptr, 0, kFlags));
}

int EnableSocketOption(SOCKET socket, int level, int option) {
  const BOOL on = TRUE;
  return setsockopt(socket, level, option, static_cast<const char*>(static_cast<const void*>(&on)), sizeof on);
}

void MakeSocketNonBlocking(SOCKET socket) {
  u_long on = 1;
  CheckSocketCall(ioctlsocket(socket, FIONBIO, &on));
}

// Winsock counts bytes in an `int`.
int SocketTransferSize(size_t size) { return static_cast<int>(std::min<size_t>(size, INT_MAX)); }

// `get_name` is `getsockname` or `getpeername`. IPv4 and IPv6 addresses have their port in the same place.
int PortOfSocket(SOCKET socket, decltype(&getsockname) get_name) {
  sockaddr_in6 address{};
  int size = sizeof address;
  get_name(socket, static_cast<sockaddr*>(static_cast<void*>(&address)), &size);
  return ntohs(address.sin6_port);
}

}  // namespace

Socket::Socket(intptr_t handle) : handle_(handle) { CheckSocketCall(handle); }

Socket::~Socket() {
  if (handle_ != kNone) closesocket(handle_);
}

Socket Socket::Listen(const std::string& ip, int port) {
  const auto address = ParseSocketAddress(ip, port);
  Socket listener(OpenTcpSocket(address->ai_family));
  // Another process could otherwise bind the same port, and be sent a client's token.
  CheckSocketCall(EnableSocketOption(listener.handle_, SOL_SOCKET, SO_EXCLUSIVEADDRUSE));
  CheckSocketCall(bind(listener.handle_, address->ai_addr, address->ai_addrlen));
  CheckSocketCall(listen(listener.handle_, SOMAXCONN));
  MakeSocketNonBlocking(listener.handle_);
  return listener;
}

Socket Socket::Connect(const std::string& ip, int port) {
  const auto address = ParseSocketAddress(ip, port);
  Socket connected(OpenTcpSocket(address->ai_family));
  CheckSocketCall(connect(connected.handle_, address->ai_addr, address->ai_addrlen));
  MakeSocketNonBlocking(connected.handle_);
  EnableSocketOption(connected.handle_, IPPROTO_TCP, TCP_NODELAY);
  return connected;
}

// Winsock has no `socketpair`, so the two meet through a listener that exists only for this.
std::pair<Socket, Socket> Socket::Pair() {
  const Socket listener = Listen("127.0.0.1", 0);
  Socket first = Connect("127.0.0.1", listener.port());
  while (true) {
    std::array<Watch, 1> watches{{{.socket = &listener, .wants_read = true}}};
    Wait(watches, std::chrono::seconds(10));
    if (!watches[0].readable) ThrowWinsockError(WSAETIMEDOUT);
    // Another process may have connected first.
    std::optional<Socket> second = listener.Accept();
    if (second && second->peer_port() == first.port()) return {std::move(first), std::move(*second)};
  }
}

void Socket::Wait(std::span<Watch> watches, std::optional<std::chrono::milliseconds> timeout) {
  std::vector<WSAPOLLFD> polled;
  polled.reserve(watches.size());
  for (const Watch& watch : watches) {
    const auto events = static_cast<SHORT>((watch.wants_read ? POLLRDNORM : 0) | (watch.wants_write ? POLLWRNORM : 0));
    polled.push_back({static_cast<SOCKET>(watch.socket->handle_), events, 0});
  }
  WSAPoll(polled.data(), polled.size(), timeout ? static_cast<int>(timeout->count()) : -1);
  for (size_t index = 0; index < watches.size(); ++index) {
    watches[index].readable = (polled[index].revents & ~POLLWRNORM) != 0;
    watches[index].writable = (polled[index].revents & ~POLLRDNORM) != 0;
  }
}

std::optional<Socket> Socket::Accept() const {
  const SOCKET handle = accept(handle_, nullptr, nullptr);
  if (handle == INVALID_SOCKET && (SocketIsNotReady() || WSAGetLastError() == WSAECONNRESET)) return std::nullopt;
  Socket accepted(static_cast<intptr_t>(handle));
  // `accept` takes no flags, and does not promise to copy this one from the listener.
  SetHandleInformation(reinterpret_cast<HANDLE>(handle), HANDLE_FLAG_INHERIT, 0);
  MakeSocketNonBlocking(handle);
  EnableSocketOption(handle, IPPROTO_TCP, TCP_NODELAY);
  return accepted;
}

std::optional<size_t> Socket::Send(std::string_view bytes) const {
  const int count = send(handle_, bytes.data(), SocketTransferSize(bytes.size()), 0);
  if (count >= 0) return count;
  if (SocketIsNotReady()) return 0;
  return std::nullopt;
}

std::optional<size_t> Socket::Receive(std::span<char> buffer) const {
  const int count = recv(handle_, buffer.data(), SocketTransferSize(buffer.size()), 0);
  if (count > 0) return count;
  if (count < 0 && SocketIsNotReady()) return 0;
  return std::nullopt;
}

int Socket::port() const { return PortOfSocket(handle_, getsockname); }

int Socket::peer_port() const { return PortOfSocket(handle_, getpeername); }

}  // namespace outrigger
