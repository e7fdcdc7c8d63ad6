#pragma once

#include <map>
#include <string>
#include <vector>

namespace outrigger {

// Finds the descriptors of schemas, by a file's name or by a symbol. It reads them from their wire
// format, because protobuf-lite has no descriptor pool.
class DescriptorIndex {
 public:
  // One schema.
  struct File {
    // Its encoded `google.protobuf.FileDescriptorProto`.
    std::string descriptor;
    std::vector<std::string> imports;
  };

  // `descriptor_set` is an encoded `google.protobuf.FileDescriptorSet` that holds all of its imports.
  explicit DescriptorIndex(const std::string& descriptor_set);

  // Both return null if there is no such file. A symbol is a full name, as in `outrigger.v1.Host.Attach`.
  [[nodiscard]] const File* FindFile(const std::string& name) const;
  [[nodiscard]] const File* FindSymbol(const std::string& symbol) const;

  // The file, and then all that it imports, directly or not.
  [[nodiscard]] std::vector<const File*> WithImports(const File& file) const;

 private:
  // Adds the name of a declaration in `scope`, and returns the scope of what that contains.
  std::string Declare(const File& file, const std::string& scope, const std::string& descriptor);
  void DeclareMessage(const File& file, const std::string& scope, const std::string& message);
  void DeclareEnum(const File& file, const std::string& scope, const std::string& enumeration);

  std::map<std::string, File> files_;
  std::map<std::string, const File*> symbols_;
};

}  // namespace outrigger
