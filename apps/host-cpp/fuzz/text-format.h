#pragma once

#include <google/protobuf/text_format.h>

#include <stdexcept>
#include <string>

namespace outrigger::fuzz {

// Encodes a message that is written in protobuf's text format.
template <typename Message>
std::string EncodeText(const std::string& text) {
  Message message;
  if (!google::protobuf::TextFormat::ParseFromString(text, &message)) throw std::logic_error("cannot parse " + text);
  return message.SerializeAsString();
}

}  // namespace outrigger::fuzz
