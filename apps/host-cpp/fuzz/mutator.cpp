#include "mutator.h"

#include <google/protobuf/unknown_field_set.h>
#include <nghttp2/nghttp2.h>

namespace outrigger::fuzz {

uint64_t Mutator::Number() {
  if (!OneIn(4)) return Below(OneIn(2) ? 4 : 18);
  const uint64_t power = uint64_t{1} << Below(64);
  const uint64_t near = power + Below(3) - 1;
  return OneIn(4) ? ~near : near;
}

std::string Mutator::Noise(size_t size) {
  std::string noise(size, '\0');
  for (char& byte : noise) byte = static_cast<char>(OneIn(2) ? Number() : random_());
  return noise;
}

void Mutator::MutateMessage(std::string& message) {
  using google::protobuf::UnknownField;
  google::protobuf::UnknownFieldSet fields;
  if (!fields.ParseFromString(message) || fields.empty()) return MutateBytes(message);
  const int index = static_cast<int>(Below(fields.field_count()));
  UnknownField& field = *fields.mutable_field(index);
  const bool has_bytes = field.type() == UnknownField::TYPE_LENGTH_DELIMITED;
  const int other_number = static_cast<int>(1 + Below(21));

  if (has_bytes && !OneIn(6)) {
    MutateMessage(*field.mutable_length_delimited());
  } else if (field.type() == UnknownField::TYPE_VARINT && !OneIn(3)) {
    field.set_varint(Number());
  } else if (field.type() == UnknownField::TYPE_FIXED64 && OneIn(2)) {
    field.set_fixed64(Number());
  } else if (OneIn(4)) {
    fields.DeleteSubrange(index, 1);
  } else if (has_bytes && !OneIn(4)) {
    // The field is repeated, or its content is offered as another kind.
    const std::string content = field.length_delimited();
    fields.AddLengthDelimited(OneIn(2) ? field.number() : other_number, content);
  } else {
    fields.AddVarint(other_number, Number());
  }
  fields.SerializeToString(&message);
}

void Mutator::MutateFrames(std::vector<Frame>& frames) {
  constexpr size_t kFrameTypes = 11;
  if (frames.empty()) return;
  const size_t index = Below(frames.size());
  const auto anywhere = frames.begin() + static_cast<ptrdiff_t>(Below(frames.size() + 1));
  Frame& frame = frames[index];
  switch (Below(10)) {
    case 0: frames.erase(frames.begin() + static_cast<ptrdiff_t>(index)); break;
    case 1: frames.insert(anywhere, 1 + Below(OneIn(8) ? 200 : 2), Frame(frame)); break;
    case 2: std::swap(frame, frames[Below(frames.size())]); break;
    case 3: frame.type = Below(kFrameTypes); break;
    case 4: frame.flags ^= 1U << Below(6); break;
    case 5: frame.stream = Number(); break;
    case 6: {
      // Data and headers may both be sent in two frames.
      const size_t cut = Below(frame.payload.size() + 1);
      const uint8_t type = frame.type == NGHTTP2_HEADERS ? uint8_t{NGHTTP2_CONTINUATION} : frame.type;
      Frame rest{type, std::exchange(frame.flags, 0), frame.stream, frame.payload.substr(cut)};
      frame.payload.resize(cut);
      frames.insert(frames.begin() + static_cast<ptrdiff_t>(index) + 1, std::move(rest));
      break;
    }
    case 7: {
      const uint8_t type = OneIn(2) ? NGHTTP2_RST_STREAM : NGHTTP2_WINDOW_UPDATE;
      frames.insert(anywhere, Frame{type, 0, frame.stream, BigEndian(Number())});
      break;
    }
    case 8: {
      const std::string setting = BigEndian(Below(10), 2);
      frames.insert(anywhere, Frame{NGHTTP2_SETTINGS, 0, 0, setting + BigEndian(Number())});
      break;
    }
    default: MutateBytes(frame.payload);
  }
}

void Mutator::MutateBytes(std::string& bytes) {
  const size_t start = Below(bytes.size() + 1);
  const size_t size = 1 + Below(8);
  switch (Below(6)) {
    case 0: bytes.insert(start, Noise(size)); break;
    case 1: bytes.erase(start, size); break;
    case 2: bytes.resize(start); break;
    case 3: bytes.replace(start, 4, BigEndian(Number())); break;
    case 4: bytes.insert(start, bytes.substr(Below(bytes.size() + 1), size * size)); break;
    default: bytes.replace(start, 1, Noise(1));
  }
}

}  // namespace outrigger::fuzz
