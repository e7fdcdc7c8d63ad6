#include "carriers/rpc/descriptor-index.h"

#include <google/protobuf/io/coded_stream.h>

#include <algorithm>

namespace outrigger {

namespace {

// The numbers of the fields of google/protobuf/descriptor.proto that the index reads.
enum DescriptorField : uint8_t {
  kSetFile = 1,
  kDeclarationName = 1,
  kFilePackage = 2,
  kFileImport = 3,
  kFileMessage = 4,
  kFileEnum = 5,
  kFileService = 6,
  kMessageField = 2,
  kMessageMessage = 3,
  kMessageEnum = 4,
  kMessageOneof = 8,
  kEnumValue = 2,
  kServiceMethod = 2,
};

// Each value of a field that holds strings or messages. A descriptor's other fields are all varints.
std::vector<std::string> ValuesOfField(const std::string& descriptor, DescriptorField field) {
  constexpr uint32_t kLengthDelimited = 2;
  google::protobuf::io::CodedInputStream input(static_cast<const uint8_t*>(static_cast<const void*>(descriptor.data())),
                                               static_cast<int>(descriptor.size()));
  std::vector<std::string> values;
  while (const uint32_t tag = input.ReadTag()) {
    // This is either the whole of a varint field, or the length of another.
    uint64_t number = 0;
    input.ReadVarint64(&number);
    if (tag % 8 != kLengthDelimited) continue;
    if (tag / 8 == field) {
      input.ReadString(&values.emplace_back(), static_cast<int>(number));
    } else {
      input.Skip(static_cast<int>(number));
    }
  }
  return values;
}

}  // namespace

DescriptorIndex::DescriptorIndex(const std::string& descriptor_set) {
  for (const std::string& descriptor : ValuesOfField(descriptor_set, kSetFile)) {
    File& file = files_[ValuesOfField(descriptor, kDeclarationName).at(0)];
    file = {descriptor, ValuesOfField(descriptor, kFileImport)};
    const std::string scope = ValuesOfField(descriptor, kFilePackage).at(0) + ".";
    for (const auto& message : ValuesOfField(descriptor, kFileMessage)) DeclareMessage(file, scope, message);
    for (const auto& enumeration : ValuesOfField(descriptor, kFileEnum)) DeclareEnum(file, scope, enumeration);
    for (const auto& service : ValuesOfField(descriptor, kFileService)) {
      const std::string inner = Declare(file, scope, service);
      for (const auto& method : ValuesOfField(service, kServiceMethod)) Declare(file, inner, method);
    }
  }
}

std::string DescriptorIndex::Declare(const File& file, const std::string& scope, const std::string& descriptor) {
  const std::string symbol = scope + ValuesOfField(descriptor, kDeclarationName).at(0);
  symbols_[symbol] = &file;
  return symbol + ".";
}

void DescriptorIndex::DeclareMessage(const File& file, const std::string& scope, const std::string& message) {
  const std::string inner = Declare(file, scope, message);
  for (const auto& field : ValuesOfField(message, kMessageField)) Declare(file, inner, field);
  for (const auto& oneof : ValuesOfField(message, kMessageOneof)) Declare(file, inner, oneof);
  for (const auto& nested : ValuesOfField(message, kMessageMessage)) DeclareMessage(file, inner, nested);
  for (const auto& enumeration : ValuesOfField(message, kMessageEnum)) DeclareEnum(file, inner, enumeration);
}

void DescriptorIndex::DeclareEnum(const File& file, const std::string& scope, const std::string& enumeration) {
  Declare(file, scope, enumeration);
  // As in C, the values belong to the scope around their enumeration.
  for (const auto& value : ValuesOfField(enumeration, kEnumValue)) Declare(file, scope, value);
}

const DescriptorIndex::File* DescriptorIndex::FindFile(const std::string& name) const {
  const auto found = files_.find(name);
  return found == files_.end() ? nullptr : &found->second;
}

const DescriptorIndex::File* DescriptorIndex::FindSymbol(const std::string& symbol) const {
  const auto found = symbols_.find(symbol);
  return found == symbols_.end() ? nullptr : found->second;
}

std::vector<const DescriptorIndex::File*> DescriptorIndex::WithImports(const File& file) const {
  std::vector<const File*> found{&file};
  // The list grows while it is walked.
  for (size_t index = 0; index < found.size(); ++index) {
    for (const std::string& name : found[index]->imports) {
      const File* imported = &files_.at(name);
      if (std::find(found.begin(), found.end(), imported) == found.end()) found.push_back(imported);
    }
  }
  return found;
}

}  // namespace outrigger
