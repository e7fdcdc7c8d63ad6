#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "outrigger/v1/contract.pb.h"

namespace outrigger {

// The shared libraries of one binding. They are never unloaded, since their threads may run on.
class Loader {
 public:
  // Throws `std::runtime_error` with the file, the cause and the remedy.
  void Load(const v1::NativeLibrary& library, const std::filesystem::path& directory, const std::string& replacement);

  // Null if no library has it.
  [[nodiscard]] void* Find(const std::string& symbol) const;
  [[nodiscard]] void* FindInShim(const std::string& symbol) const;

  // The files, for messages.
  [[nodiscard]] const std::string& names() const { return names_; }

 private:
  void* Open(const std::string& file);

  std::vector<void*> libraries_;
  void* shim_ = nullptr;
  std::string names_;
};

}  // namespace outrigger
