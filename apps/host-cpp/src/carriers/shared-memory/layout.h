#pragma once

#include <atomic>
#include <cstdint>

#include "values/memory.h"

namespace outrigger {

// A word of shared memory. The client may change it at any time.
using SharedWord = std::atomic<uint32_t>;

// One direction's bytes, and the words that go with them.
struct Ring {
  // Its size is a power of two.
  Region bytes;
  SharedWord& written;
  SharedWord& read;
  SharedWord& writer_waits;
};

// The parts of a session's shared memory, as shared_memory.proto lays them out.
class Layout {
 public:
  static constexpr size_t kNameBytes = 32;

  static size_t SizeFor(size_t ring_bytes) { return kRingsOffset + 2 * ring_bytes; }

  Layout(void* memory, size_t ring_bytes) : memory_(memory), ring_bytes_(ring_bytes) {}

  [[nodiscard]] std::string_view name() const { return BytesAt(memory_, kNameBytes); }
  [[nodiscard]] Ring to_host() const { return {RingAt(0), WordAt(128), WordAt(256), WordAt(1152)}; }
  [[nodiscard]] Ring to_client() const { return {RingAt(1), WordAt(384), WordAt(512), WordAt(1024)}; }
  [[nodiscard]] SharedWord& host_state() const { return WordAt(640); }
  [[nodiscard]] SharedWord& client_state() const { return WordAt(768); }
  [[nodiscard]] SharedWord& host_is_rung() const { return WordAt(896); }

 private:
  static constexpr size_t kRingsOffset = 4096;

  [[nodiscard]] SharedWord& WordAt(size_t offset) const { return *static_cast<SharedWord*>(Offset(memory_, offset)); }
  [[nodiscard]] Region RingAt(size_t index) const {
    return {Offset(memory_, kRingsOffset + index * ring_bytes_), ring_bytes_};
  }

  void* memory_;
  size_t ring_bytes_;
};

// What comes before a frame's content.
struct FrameHeader {
  static constexpr size_t kBytes = 8;
  static constexpr unsigned kSizeBits = 56;

  static FrameHeader Decode(uint64_t word) {
    return {static_cast<uint8_t>(word >> kSizeBits), word & ((uint64_t{1} << kSizeBits) - 1)};
  }
  [[nodiscard]] uint64_t Encode() const { return uint64_t{kind} << kSizeBits | size; }

  // A `FrameKind`, unless the client has broken the protocol.
  uint8_t kind = 0;
  uint64_t size = 0;
};

// Each side publishes its count after about this many bytes, so that both can copy a large frame at once.
inline constexpr size_t kRingStepBytes = size_t{64} << 10U;

}  // namespace outrigger
