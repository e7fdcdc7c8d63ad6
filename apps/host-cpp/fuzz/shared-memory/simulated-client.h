#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <optional>

#include "carriers/shared-memory/attach-stream.h"

namespace outrigger::fuzz {

// A client that shares memory with a real engine in the same process. The memory is a block of the heap,
// so that the sanitizers watch both sides, and condition variables stand for the pipes and the stream.
// It keeps to shared_memory.proto, unless its user changes the memory. One thread may use it.
class SimulatedClient final : private FrameReader::Receiver {
 public:
  // How long a host may take before it counts as hanging.
  static constexpr std::chrono::seconds kHangTime{60};

  SimulatedClient(Library& library, SessionTable& sessions, uint32_t ring_bytes);

  static std::string EncodeFrame(FrameHeader header, std::string_view content);

  // Publishes the bytes whole and returns true, if there is room for them. It does not ring.
  bool TryWrite(std::string_view bytes);
  // Writes a frame, and rings as the protocol says. Returns false if the session ends first.
  bool Send(v1::FrameKind kind, std::string_view content, bool may_wait_for_library);
  void RingHost();

  // Returns the host's next message, or nothing if the session is over. It sleeps in the given way.
  std::optional<v1::HostMessage> Next(v1::ClientState sleep);
  // Takes the bytes of the blobs that have arrived.
  std::string TakeBlobBytes() { return std::exchange(blob_bytes_, {}); }
  // Makes room in the to-client ring without looking at what is there.
  void SkipOutput();

  void HalfClose() { stream_->OnHalfClose(); }
  // Ends the stream, as a client that dies does.
  void Cancel() { stream_.reset(); }

  // The status with which the host has ended the stream, if it has.
  [[nodiscard]] std::optional<Status> status() const;
  [[nodiscard]] bool is_all_read() const { return layout_.to_host().read == written_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] Region memory() const;

 private:
  struct Shared;
  class Channel;
  class Responses;

  [[nodiscard]] size_t Room() const;
  // Sleeps until the host rings, unless `is_ready` holds by then. Throws if the host hangs.
  void Sleep(v1::ClientState sleep, const std::function<bool()>& is_ready);

  void OnBatch(std::string_view bytes) override;
  void OnBlobStart(uint64_t /*size*/) override {}
  void OnBlobBytes(std::string_view bytes) override { blob_bytes_ += bytes; }
  void OnRoomMade() override;

  const std::shared_ptr<Shared> shared_;
  const Layout layout_;
  FrameReader reader_;
  uint32_t written_ = 0;
  std::deque<v1::HostMessage> messages_;
  std::string blob_bytes_;
  std::unique_ptr<AttachStream> stream_;
};

}  // namespace outrigger::fuzz
