#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "carriers/nghttp2/nghttp2-types.h"
#include "carriers/nghttp2/stream-event.h"
#include "protocol/status.h"
#include "values/buffer.h"

namespace outrigger {

// The server's side of gRPC's mapping onto HTTP/2, for one connection. It turns bytes into events, and
// responses into bytes. It does no input or output, and takes no lock.
//
// After any method has thrown, call `CloseAll`. From then on, only `Write` and `Finish` may be called.
class GrpcStreams {
 public:
  // Events are appended to `events`.
  explicit GrpcStreams(std::vector<StreamEvent>& events);
  GrpcStreams(const GrpcStreams&) = delete;
  GrpcStreams& operator=(const GrpcStreams&) = delete;

  // Parses bytes from the client. Throws if they are not HTTP/2 at all.
  void Receive(std::string_view bytes);
  // Lets the client send this many more bytes on a stream.
  void Consume(int32_t stream, size_t bytes);

  // These queue a response, or the trailers. A stream has one such write at a time. Each write ends
  // in a `kWritten` or a `kWriteFailed` event.
  void Write(int32_t stream, std::string head, Blob tail);
  void Finish(int32_t stream, const Status& status);
  // Ends a stream, and tells the client that it may try the RPC again.
  void Refuse(int32_t stream);

  // Appends queued frames to `output`, until it has about `most_bytes`.
  void Serialize(std::string& output, size_t most_bytes);
  // Says that all that was serialized has reached the socket.
  void OnSent();

  // Ends every stream, because the connection has ended.
  void CloseAll();

  // How many frames, other than those of responses, wait to be serialized.
  [[nodiscard]] size_t queued_frames() const { return nghttp2_session_get_outbound_queue_size(session_.get()); }
  // Whether either side has said goodbye, and nothing is left to send.
  [[nodiscard]] bool is_over() const;

  // Lets responses go in frames as large as the client takes. Their buffer costs memory.
  void AllowLargeFrames() { allows_large_frames_ = true; }

 private:
  // The headers of the request that is arriving. HTTP/2 never interleaves two blocks of headers.
  struct Request {
    std::string path;
    std::string authorization;
    bool is_post = false;
    bool is_grpc = false;
  };

  // The sending side of an open stream.
  struct Stream {
    [[nodiscard]] bool IsAllSent() const { return unsent[0].empty() && unsent[1].empty() && unsent[2].empty(); }

    bool has_sent_headers = false;
    bool is_writing = false;
    // The three parts of the response that is being written, and what is left of each.
    std::string prefix;
    std::string head;
    Blob tail;
    std::array<std::string_view, 3> unsent;
  };

  static Nghttp2Pointer<nghttp2_session_callbacks> MakeCallbacks();
  // The stream, now marked as writing. If it has closed, the write fails and this returns null.
  Stream* BeginWrite(int32_t stream);
  void SubmitHeaders(int32_t stream, uint8_t flags, const std::vector<nghttp2_nv>& headers);
  void Reset(int32_t stream, uint32_t error);

  // nghttp2 calls these.
  void OnHeader(std::string_view name, std::string_view value);
  void OnFrameReceived(const nghttp2_frame& frame);
  void OnRequest(int32_t stream);
  void OnData(int32_t stream, std::string_view data);
  ssize_t ReadResponse(int32_t stream, uint8_t* buffer, size_t room, uint32_t& flags);
  void OnFrameSent(const nghttp2_frame& frame);
  void OnStreamClosed(int32_t stream);

  std::vector<StreamEvent>& events_;
  Request request_;
  std::unordered_map<int32_t, Stream> streams_;
  // The streams whose write is wholly serialized, but has not reached the socket yet.
  std::vector<int32_t> serialized_;
  bool allows_large_frames_ = false;
  Nghttp2Pointer<nghttp2_session> session_;
};

}  // namespace outrigger
