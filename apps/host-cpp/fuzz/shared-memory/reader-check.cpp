#include "reader-check.h"

#include "carriers/shared-memory/frame-reader.h"
#include "hostile-frames.h"
#include "outrigger/v1/shared_memory.pb.h"
#include "protocol/status.h"

namespace outrigger::fuzz {

namespace {

// What a reader has passed on, written out as text.
struct Transcript final : FrameReader::Receiver {
  void OnBatch(std::string_view bytes) override { text.append("batch:").append(bytes); }
  void OnBlobStart(uint64_t size) override { text.append("blob of ").append(std::to_string(size)); }
  void OnBlobBytes(std::string_view bytes) override { text.append(bytes); }
  void OnRoomMade() override {}

  std::string text;
};

// Reads all the bytes that have been published, with no ring. Returns false if they break the protocol.
bool ReadPlainly(std::string_view bytes, Transcript& transcript) {
  while (!bytes.empty()) {
    if (bytes.size() < 8) return false;
    const auto kind = static_cast<uint8_t>(bytes[7]);
    const uint64_t size = Load<uint64_t>(bytes.data()) << 8U >> 8U;
    const bool is_blob = kind == v1::FRAME_KIND_BLOB;
    if (size == 0 || (!is_blob && (kind != v1::FRAME_KIND_BATCH || size > INT32_MAX))) return false;
    const std::string_view content = bytes.substr(8, size);
    if (is_blob) transcript.OnBlobStart(size);
    if (is_blob) transcript.OnBlobBytes(content);
    if (!is_blob && content.size() == size) transcript.OnBatch(content);
    bytes.remove_prefix(8 + content.size());
  }
  return true;
}

}  // namespace

bool CheckReader(Mutator& mutator) {
  std::vector<std::string> frames = ValidFrames(mutator);
  for (size_t left = mutator.Below(3); left > 0; --left) MutateSomeFrame(frames, mutator);

  // The ring has memory of its own, so that AddressSanitizer sees a read past either end.
  std::vector<char> bytes(size_t{64} << mutator.Below(7));
  SharedWord written = 0;
  SharedWord read = 0;
  SharedWord writer_waits = 0;
  FrameReader reader({{bytes.data(), bytes.size()}, written, read, writer_waits});
  Transcript actual;
  std::string published;
  bool is_count_wrong = false;
  bool was_refused = false;
  try {
    for (std::string_view frame : frames) {
      while (!frame.empty()) {
        const std::string_view part = frame.substr(0, 8 + mutator.Below(bytes.size() - 7));
        frame.remove_prefix(part.size());
        for (size_t index = 0; index < part.size(); ++index) {
          bytes[(published.size() + index) % bytes.size()] = part[index];
        }
        const uint32_t start = published.size();
        written = mutator.OneIn(128) ? HostileWord(start, bytes.size(), mutator) : start + part.size();
        // A false count that is in range publishes whatever the ring holds.
        const uint32_t count = written - start;
        is_count_wrong = count > bytes.size();
        for (size_t left = is_count_wrong ? 0 : count; left > 0; --left) {
          published += bytes[published.size() % bytes.size()];
        }
        if (mutator.OneIn(8)) read = HostileWord(read, bytes.size(), mutator);
        reader.Read(actual);
      }
    }
  } catch (const Status&) {
    was_refused = true;
  }

  Transcript expected;
  const bool is_valid = ReadPlainly(published, expected) && !is_count_wrong;
  if (was_refused == is_valid) throw std::logic_error(is_valid ? "valid frames were refused" : "bad frames were taken");
  if (actual.text != expected.text) throw std::logic_error("the reader passed on other bytes than were written");
  return was_refused;
}

}  // namespace outrigger::fuzz
