#pragma once

#include <functional>
#include <mutex>
#include <optional>

#include "carriers/nghttp2/grpc-streams.h"

namespace outrigger {

// One connection's streams and its output, behind a lock, so that any thread can write to them. A thread
// that writes sends the bytes itself. What the socket does not take at once is left to the server thread.
//
// No code of the engine runs under the lock. All that happens is kept as events for the server thread.
class Transport {
 public:
  // All that the transport knows of the socket and of the server thread. Any thread may call these.
  struct Link {
    // As `Socket::Send`. It is never called once the transport has closed.
    std::function<std::optional<size_t>(std::string_view bytes)> send;
    // Makes the server thread look at `TakeEvents` and `interest` soon.
    std::function<void()> wake;
  };

  // What the server thread should wait for.
  struct Interest {
    bool read = false;
    bool write = false;
  };

  explicit Transport(Link link) : link_(std::move(link)) {}

  // Any thread may call these two. Each is answered by one `kWritten` or `kWriteFailed` event. But if
  // `may_skip_event` is set and the response reaches the socket at once, `Write` returns true instead.
  bool Write(int32_t stream, std::string head, Blob tail, bool may_skip_event);
  void Finish(int32_t stream, const Status& status);

  // The rest belong to the server thread. It must take the events before `bytes` are gone.
  void Receive(std::string_view bytes);
  void OnWritable();
  void Close();
  std::vector<StreamEvent> TakeEvents();

  // These are as in `GrpcStreams`.
  void Consume(int32_t stream, size_t bytes);
  void Refuse(int32_t stream);

  // Lets the connection use large buffers, since its client has shown the token.
  void Trust();

  // Nothing, once the transport has closed.
  std::optional<Interest> interest();

 private:
  // Changes the streams, and sends what comes of it. A failure closes the transport.
  template <typename Change>
  void Apply(const Change& change);
  void Flush();
  void CloseLocked();
  // Releases the lock, and wakes the server thread if there is work for it.
  void UnlockAndWake(std::unique_lock<std::mutex>& lock);

  const Link link_;
  std::mutex mutex_;
  std::vector<StreamEvent> events_;
  GrpcStreams streams_{events_};
  // Frames on their way to the socket, and how many of their bytes it has taken.
  std::string output_;
  size_t output_sent_ = 0;
  // Set while the socket takes no more.
  bool blocked_ = false;
  bool trusted_ = false;
  bool closed_ = false;
};

}  // namespace outrigger
