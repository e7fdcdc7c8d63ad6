#include "hostile-frames.h"

#include "../text-format.h"
#include "simulated-client.h"

namespace outrigger::fuzz {

namespace {

std::string FrameOf(v1::FrameKind kind, std::string_view content) {
  return SimulatedClient::EncodeFrame({static_cast<uint8_t>(kind), content.size()}, content);
}

// Each text is one `ClientMessage`.
std::string BatchFrame(const std::vector<std::string>& messages) {
  std::string text;
  for (const std::string& message : messages) text += "messages { " + message + " } ";
  return FrameOf(v1::FRAME_KIND_BATCH, EncodeText<v1::AttachRequest>(text));
}

std::vector<std::vector<std::string>> RingConversations() {
  const std::string add = BatchFrame({"call { id: 9  member: 0  arguments { int32: 1 }  arguments { real: 2 } }"});
  const std::string sum =
      BatchFrame({"call { id: 1  member: 3  arguments { bulk { format: FORMAT_UINT8  blob: 0 } }  arguments {} }"});
  const std::string links = BatchFrame({
      "call { id: 1  operation: OPERATION_ALLOCATE  memory { type: 9  count: 2 } }",
      "call { id: 2  member: 9  arguments { handle { id: 4503599627370497 } }  links { call: 1  types { type: 9 } } }",
      "call { id: 3  operation: OPERATION_LOAD  target: 4503599627370497  links { call: 1  types { type: 9 } } }",
      "call { id: 4  operation: OPERATION_LOAD  target: 4503599627370498  links { call: 2  types { type: 9 } } }",
  });
  const std::string nested = BatchFrame({
      "call { id: 7  within: 1  member: 1  arguments { text: 'héllo' } }",
      "answer { id: 1  value { int32: 5 } }",
      "release { id: 1  count: 1 }",
  });
  const std::string events = BatchFrame({
      "open { id: 1  capacity: 2  overflow: OVERFLOW_DROP_OLDEST }",
      "call { id: 1  member: 8  arguments { sink: 1 } }",
  });
  return {
      {add, FrameOf(v1::FRAME_KIND_BLOB, std::string(9000, 'b')), sum},
      {BatchFrame({"chunk { total: 8  data: 'abcd' }"}), BatchFrame({"chunk { data: 'efgh' }"}), sum, add},
      {links, nested},
      {BatchFrame({"call { id: 1  member: 7  arguments { callback: 1 }  callbacks: 1 }"}), nested},
      {BatchFrame({"call { id: 1  member: 10  arguments { int32: 270000 } }", "cancel: 1"}), add},
      {BatchFrame({"call { id: 1  member: 10  arguments { int32: 20000 } }"}), add},
      {events, BatchFrame({"pull: 1", "seal { id: 1  discard: true }"})},
  };
}

void MutateHeader(std::string& frame, Mutator& mutator) {
  FrameHeader header = FrameHeader::Decode(Load<uint64_t>(frame.data()));
  switch (mutator.Below(3)) {
    case 0: header.kind = mutator.Below(mutator.OneIn(2) ? 4 : 256); break;
    case 1: header.size += mutator.Below(19) - 9; break;
    default: header.size = (uint64_t{1} << mutator.Below(FrameHeader::kSizeBits + 1)) - mutator.Below(2);
  }
  Store(frame.data(), header.Encode());
}

}  // namespace

std::vector<std::string> ValidFrames(Mutator& mutator) {
  static const std::vector<std::vector<std::string>> conversations = RingConversations();
  return conversations[mutator.Below(conversations.size())];
}

void MutateSomeFrame(std::vector<std::string>& frames, Mutator& mutator) {
  std::string& frame = frames[mutator.Below(frames.size())];
  if (frame.size() < FrameHeader::kBytes) return;
  switch (mutator.Below(8)) {
    case 0: return frame.clear();
    case 1: return frames.push_back(std::string(frame));
    case 2: return std::swap(frame, frames[mutator.Below(frames.size())]);
    case 3: return mutator.MutateBytes(frame);
    case 4:
    case 5: return MutateHeader(frame, mutator);
    default: {
      const uint8_t kind = FrameHeader::Decode(Load<uint64_t>(frame.data())).kind;
      std::string content = frame.substr(FrameHeader::kBytes);
      mutator.MutateMessage(content);
      frame = SimulatedClient::EncodeFrame({kind, content.size()}, content);
    }
  }
}

uint32_t HostileWord(uint32_t current, size_t ring_bytes, Mutator& mutator) {
  const uint32_t near = current + mutator.Below(33) - 16;
  switch (mutator.Below(5)) {
    case 0: return mutator.Below(4);
    case 1: return near;
    case 2: return near + ring_bytes;
    case 3: return near - ring_bytes;
    default: return mutator.Below(UINT32_MAX);
  }
}

}  // namespace outrigger::fuzz
