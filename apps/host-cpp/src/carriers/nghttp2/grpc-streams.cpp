#include "carriers/nghttp2/grpc-streams.h"

#include <algorithm>
#include <array>
#include <utility>

#include "carriers/nghttp2/grpc-framing.h"

namespace outrigger {

namespace {

// Wide windows and large frames keep large values moving. A stream's window is also the most that
// the host holds of requests that it has stopped reading.
constexpr int32_t kStreamWindow = 4 << 20;
constexpr int32_t kConnectionWindow = 64 << 20;
constexpr int32_t kLargestFrameReceived = 1 << 20;
constexpr ssize_t kLargestFrameSent = 256 << 10;
constexpr ssize_t kDefaultFrame = 16 << 10;

Nghttp2Pointer<nghttp2_option> MakeOptions() {
  auto options = MakeNghttp2(nghttp2_option_del, nghttp2_option_new);
  nghttp2_option_set_no_auto_window_update(options.get(), 1);
  nghttp2_option_set_no_closed_streams(options.get(), 1);
  // A client may ping, and cancel RPCs, as often as it likes. The connection stops reading from one
  // that does not read the answers.
  nghttp2_option_set_max_outbound_ack(options.get(), SIZE_MAX);
  nghttp2_option_set_stream_reset_rate_limit(options.get(), UINT32_MAX, UINT32_MAX);
  return options;
}

std::vector<nghttp2_nv> ResponseHeaders() {
  return {HeaderField(":status", "200"), HeaderField("content-type", "application/grpc"),
          HeaderField("grpc-accept-encoding", "identity")};
}

// Calls a method for one of nghttp2's callbacks. An exception must not pass through C, so it becomes
// an error code, which ends the connection.
template <typename Method, typename... Arguments>
int CallBack(void* streams, Method method, Arguments&&... arguments) noexcept {
  try {
    (static_cast<GrpcStreams*>(streams)->*method)(std::forward<Arguments>(arguments)...);
    return 0;
  } catch (const std::exception&) {
    return NGHTTP2_ERR_CALLBACK_FAILURE;
  }
}

}  // namespace

GrpcStreams::GrpcStreams(std::vector<StreamEvent>& events)
    : events_(events),
      session_(MakeNghttp2(nghttp2_session_del, nghttp2_session_server_new2, MakeCallbacks().get(), this,
                           MakeOptions().get())) {
  // No limit on streams is announced, since a client would wait in silence once it had reached one.
  const std::array<nghttp2_settings_entry, 2> settings{{
      {NGHTTP2_SETTINGS_INITIAL_WINDOW_SIZE, kStreamWindow},
      {NGHTTP2_SETTINGS_MAX_FRAME_SIZE, kLargestFrameReceived},
  }};
  CheckNghttp2(nghttp2_submit_settings(session_.get(), NGHTTP2_FLAG_NONE, settings.data(), settings.size()));
  CheckNghttp2(nghttp2_session_set_local_window_size(session_.get(), NGHTTP2_FLAG_NONE, 0, kConnectionWindow));
}

Nghttp2Pointer<nghttp2_session_callbacks> GrpcStreams::MakeCallbacks() {
  auto callbacks = MakeNghttp2(nghttp2_session_callbacks_del, nghttp2_session_callbacks_new);
  nghttp2_session_callbacks_set_on_begin_headers_callback(callbacks.get(), [](auto*, const auto*, void* self) {
    static_cast<GrpcStreams*>(self)->request_ = {};
    return 0;
  });
  nghttp2_session_callbacks_set_on_header_callback(
      callbacks.get(), [](auto*, const auto*, const uint8_t* name, size_t name_size, const uint8_t* value,
                          size_t value_size, uint8_t, void* self) {
        return CallBack(self, &GrpcStreams::OnHeader, BytesAt(name, name_size), BytesAt(value, value_size));
      });
  nghttp2_session_callbacks_set_on_frame_recv_callback(callbacks.get(), [](auto*, const auto* frame, void* self) {
    return CallBack(self, &GrpcStreams::OnFrameReceived, *frame);
  });
  nghttp2_session_callbacks_set_on_data_chunk_recv_callback(
      callbacks.get(), [](auto*, uint8_t, int32_t stream, const uint8_t* data, size_t size, void* self) {
        return CallBack(self, &GrpcStreams::OnData, stream, BytesAt(data, size));
      });
  nghttp2_session_callbacks_set_on_frame_send_callback(callbacks.get(), [](auto*, const auto* frame, void* self) {
    return CallBack(self, &GrpcStreams::OnFrameSent, *frame);
  });
  nghttp2_session_callbacks_set_on_stream_close_callback(
      callbacks.get(),
      [](auto*, int32_t stream, uint32_t, void* self) { return CallBack(self, &GrpcStreams::OnStreamClosed, stream); });
  // nghttp2 lowers this size to what the client's settings and windows allow.
  nghttp2_session_callbacks_set_data_source_read_length_callback(
      callbacks.get(), [](auto*, uint8_t, int32_t, int32_t, int32_t, uint32_t, void* self) {
        return static_cast<GrpcStreams*>(self)->allows_large_frames_ ? kLargestFrameSent : kDefaultFrame;
      });
  return callbacks;
}

void GrpcStreams::Receive(std::string_view bytes) {
  CheckNghttp2(nghttp2_session_mem_recv(session_.get(), OctetsOf(bytes), bytes.size()));
}

void GrpcStreams::OnHeader(std::string_view name, std::string_view value) {
  if (name == ":path") request_.path = value;
  if (name == "authorization") request_.authorization = value;
  if (name == ":method") request_.is_post = value == "POST";
  if (name == "content-type") request_.is_grpc = value.starts_with("application/grpc");
}

void GrpcStreams::OnFrameReceived(const nghttp2_frame& frame) {
  const bool is_headers = frame.hd.type == NGHTTP2_HEADERS;
  if (!is_headers && frame.hd.type != NGHTTP2_DATA) return;
  if (is_headers && frame.headers.cat == NGHTTP2_HCAT_REQUEST) OnRequest(frame.hd.stream_id);
  if ((frame.hd.flags & NGHTTP2_FLAG_END_STREAM) != 0)
    events_.push_back({StreamEvent::kHalfClosed, frame.hd.stream_id});
}

void GrpcStreams::OnRequest(int32_t stream) {
  if (!request_.is_post || !request_.is_grpc) {
    // A client that does not speak gRPC would take the usual status, 200, for success.
    return SubmitHeaders(stream, NGHTTP2_FLAG_END_STREAM, {HeaderField(":status", request_.is_post ? "415" : "405")});
  }
  streams_.try_emplace(stream);
  events_.push_back({StreamEvent::kOpened, stream, {}, std::move(request_.path), std::move(request_.authorization)});
}

void GrpcStreams::OnData(int32_t stream, std::string_view data) {
  // Only a stream's own window holds a client back, so that one stalled RPC never stalls the others.
  CheckNghttp2(nghttp2_session_consume_connection(session_.get(), data.size()));
  events_.push_back({StreamEvent::kData, stream, data});
}

void GrpcStreams::Consume(int32_t stream, size_t bytes) {
  CheckNghttp2(nghttp2_session_consume_stream(session_.get(), stream, bytes));
}

GrpcStreams::Stream* GrpcStreams::BeginWrite(int32_t stream) {
  const auto found = streams_.find(stream);
  if (found == streams_.end()) {
    events_.push_back({StreamEvent::kWriteFailed, stream});
    return nullptr;
  }
  found->second.is_writing = true;
  return &found->second;
}

void GrpcStreams::SubmitHeaders(int32_t stream, uint8_t flags, const std::vector<nghttp2_nv>& headers) {
  CheckNghttp2(nghttp2_submit_headers(session_.get(), flags, stream, nullptr, headers.data(), headers.size(), nullptr));
}

void GrpcStreams::Write(int32_t stream, std::string head, Blob tail) {
  Stream* const state = BeginWrite(stream);
  if (state == nullptr) return;
  if (!std::exchange(state->has_sent_headers, true)) SubmitHeaders(stream, NGHTTP2_FLAG_NONE, ResponseHeaders());
  state->prefix = MessagePrefix(head.size() + tail.bytes.size());
  state->head = std::move(head);
  state->tail = std::move(tail);
  state->unsent = {state->prefix, state->head, state->tail.bytes};
  nghttp2_data_provider provider{};
  provider.read_callback = [](auto*, int32_t id, uint8_t* buffer, size_t room, uint32_t* flags, auto*, void* self) {
    return static_cast<GrpcStreams*>(self)->ReadResponse(id, buffer, room, *flags);
  };
  CheckNghttp2(nghttp2_submit_data(session_.get(), NGHTTP2_FLAG_NONE, stream, &provider));
}

ssize_t GrpcStreams::ReadResponse(int32_t stream, uint8_t* buffer, size_t room, uint32_t& flags) {
  const auto found = streams_.find(stream);
  if (found == streams_.end()) return NGHTTP2_ERR_CALLBACK_FAILURE;
  size_t filled = 0;
  for (std::string_view& part : found->second.unsent) {
    const size_t size = std::min(part.size(), room - filled);
    Copy(Offset(buffer, filled), part.data(), size);
    part.remove_prefix(size);
    filled += size;
  }
  if (found->second.IsAllSent()) flags |= NGHTTP2_DATA_FLAG_EOF;
  return static_cast<ssize_t>(filled);
}

void GrpcStreams::Finish(int32_t stream, const Status& status) {
  const Stream* const state = BeginWrite(stream);
  if (state == nullptr) return;
  // An RPC that had no response gets its headers and its trailers in one frame.
  auto trailers = state->has_sent_headers ? std::vector<nghttp2_nv>() : ResponseHeaders();
  const std::string code = std::to_string(status.code);
  const std::string message = EncodeStatusMessage(status.details);
  trailers.push_back(HeaderField("grpc-status", code));
  if (!message.empty()) trailers.push_back(HeaderField("grpc-message", message));
  SubmitHeaders(stream, NGHTTP2_FLAG_END_STREAM, trailers);
}

void GrpcStreams::Refuse(int32_t stream) { Reset(stream, NGHTTP2_REFUSED_STREAM); }

void GrpcStreams::Reset(int32_t stream, uint32_t error) {
  CheckNghttp2(nghttp2_submit_rst_stream(session_.get(), NGHTTP2_FLAG_NONE, stream, error));
}

void GrpcStreams::Serialize(std::string& output, size_t most_bytes) {
  while (output.size() < most_bytes) {
    const uint8_t* frame = nullptr;
    const ssize_t size = nghttp2_session_mem_send(session_.get(), &frame);
    CheckNghttp2(size);
    if (size == 0) return;
    output += BytesAt(frame, size);
  }
}

void GrpcStreams::OnFrameSent(const nghttp2_frame& frame) {
  const int32_t stream = frame.hd.stream_id;
  const bool is_trailers = frame.hd.type == NGHTTP2_HEADERS && (frame.hd.flags & NGHTTP2_FLAG_END_STREAM) != 0;
  // The RPC is over, so a client that is still sending is told to stop.
  if (is_trailers && nghttp2_session_get_stream_remote_close(session_.get(), stream) == 0)
    Reset(stream, NGHTTP2_NO_ERROR);

  const auto found = streams_.find(stream);
  if (found == streams_.end()) return;
  Stream& state = found->second;
  if (!is_trailers && !(frame.hd.type == NGHTTP2_DATA && state.IsAllSent())) return;
  serialized_.push_back(stream);
  state.is_writing = false;
  // Unlike `clear`, this gives the memory back.
  std::string().swap(state.head);
  state.tail = {};
}

void GrpcStreams::OnSent() {
  for (const int32_t stream : serialized_) events_.push_back({StreamEvent::kWritten, stream});
  serialized_.clear();
}

void GrpcStreams::OnStreamClosed(int32_t stream) {
  const auto closed = streams_.extract(stream);
  if (!closed) return;
  if (closed.mapped().is_writing) events_.push_back({StreamEvent::kWriteFailed, stream});
  events_.push_back({StreamEvent::kClosed, stream});
}

void GrpcStreams::CloseAll() {
  for (const int32_t stream : std::exchange(serialized_, {})) events_.push_back({StreamEvent::kWriteFailed, stream});
  while (!streams_.empty()) OnStreamClosed(streams_.begin()->first);
}

bool GrpcStreams::is_over() const {
  return nghttp2_session_want_read(session_.get()) == 0 && nghttp2_session_want_write(session_.get()) == 0;
}

}  // namespace outrigger
