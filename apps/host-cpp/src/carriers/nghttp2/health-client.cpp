#include <array>

#include "carriers/nghttp2/grpc-framing.h"
#include "carriers/nghttp2/loopback-only.h"
#include "carriers/nghttp2/nghttp2-types.h"
#include "carriers/rpc/server.h"
#include "grpc/health/v1/health.pb.h"
#include "platform/socket.h"

namespace outrigger {

namespace {

// A client that makes one `Check` RPC. Its methods throw `std::runtime_error`.
class HealthClient {
 public:
  explicit HealthClient(const ListenAddress& address)
      : socket_(Socket::Connect(address.ip(), address.port())),
        session_(MakeNghttp2(nghttp2_session_del, nghttp2_session_client_new, MakeCallbacks().get(), this)) {}

  bool IsServing() {
    SubmitRequest();
    while (!ended_) {
      Send();
      Receive();
    }
    // The body is one message behind its prefix.
    const size_t prefix = MessagePrefix(0).size();
    grpc::health::v1::HealthCheckResponse response;
    if (body_.size() < prefix || !response.ParseFromString(body_.substr(prefix))) {
      throw std::runtime_error("the server at that address has no health service");
    }
    return response.status() == grpc::health::v1::HealthCheckResponse::SERVING;
  }

 private:
  static Nghttp2Pointer<nghttp2_session_callbacks> MakeCallbacks() {
    auto callbacks = MakeNghttp2(nghttp2_session_callbacks_del, nghttp2_session_callbacks_new);
    nghttp2_session_callbacks_set_on_data_chunk_recv_callback(
        callbacks.get(), [](auto*, uint8_t, int32_t, const uint8_t* data, size_t size, void* self) -> int {
          std::string& body = static_cast<HealthClient*>(self)->body_;
          body += BytesAt(data, size);
          return body.size() <= kMostBodyBytes ? 0 : NGHTTP2_ERR_CALLBACK_FAILURE;
        });
    nghttp2_session_callbacks_set_on_stream_close_callback(callbacks.get(), [](auto*, int32_t, uint32_t, void* self) {
      static_cast<HealthClient*>(self)->ended_ = true;
      return 0;
    });
    return callbacks;
  }

  void SubmitRequest() {
    const std::array headers{
        HeaderField(":method", "POST"),
        HeaderField(":scheme", "http"),
        HeaderField(":authority", "localhost"),
        HeaderField(":path", "/grpc.health.v1.Health/Check"),
        HeaderField("content-type", "application/grpc"),
        HeaderField("te", "trailers"),
    };
    // The request is an empty message, which asks about the whole server.
    nghttp2_data_provider body{};
    body.read_callback = [](auto*, int32_t, uint8_t* buffer, size_t room, uint32_t* flags, auto*, void*) {
      const std::string request = MessagePrefix(0).substr(0, room);
      Copy(buffer, request.data(), request.size());
      *flags |= NGHTTP2_DATA_FLAG_EOF;
      return static_cast<ssize_t>(request.size());
    };
    CheckNghttp2(nghttp2_submit_settings(session_.get(), NGHTTP2_FLAG_NONE, nullptr, 0));
    CheckNghttp2(nghttp2_submit_request(session_.get(), nullptr, headers.data(), headers.size(), &body, nullptr));
  }

  void Send() {
    const uint8_t* frame = nullptr;
    while (const ssize_t size = nghttp2_session_mem_send(session_.get(), &frame)) {
      CheckNghttp2(size);
      for (std::string_view unsent = BytesAt(frame, size); !unsent.empty();) {
        Await({.socket = &socket_, .wants_write = true});
        unsent.remove_prefix(CountOf(socket_.Send(unsent)));
      }
    }
  }

  void Receive() {
    Await({.socket = &socket_, .wants_read = true});
    std::array<char, 4096> buffer{};
    const size_t count = CountOf(socket_.Receive(buffer));
    CheckNghttp2(nghttp2_session_mem_recv(session_.get(), OctetsOf({buffer.data(), count}), count));
  }

  void Await(Socket::Watch watch) const {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline_ - std::chrono::steady_clock::now());
    if (left.count() <= 0) throw std::runtime_error("the host did not answer within 5 seconds");
    Socket::Wait({&watch, 1}, left);
  }

  static size_t CountOf(std::optional<size_t> transferred) {
    if (!transferred) throw std::runtime_error("the host closed the connection");
    return *transferred;
  }

  static constexpr size_t kMostBodyBytes = 1024;

  const std::chrono::steady_clock::time_point deadline_ = std::chrono::steady_clock::now() + std::chrono::seconds(5);
  const Socket socket_;
  const Nghttp2Pointer<nghttp2_session> session_;
  std::string body_;
  bool ended_ = false;
};

}  // namespace

bool Server::IsServing(const Settings& settings) {
  const ListenAddress address(settings.listen);
  RequireLoopbackTcp(settings, address);
  return HealthClient(address).IsServing();
}

}  // namespace outrigger
