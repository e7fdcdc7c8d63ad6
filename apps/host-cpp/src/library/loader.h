#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "outrigger/v1/contract.pb.h"
#include "platform/shared-library.h"

namespace outrigger {

// Loads the files of one binding, and finds symbols in them. The files are the library's own, and
// the shim that `bind` generated, if it needed one.
class Loader {
 public:
  // `directory` is the binding's folder. `replacement`, unless it is empty, is loaded in place of the
  // first library. Throws `std::runtime_error` with the file, the cause and the remedy.
  void Load(const v1::NativeLibrary& library, const std::filesystem::path& directory, const std::string& replacement);

  // Both return null if there is no such symbol.
  [[nodiscard]] void* Find(const std::string& symbol) const;
  [[nodiscard]] void* FindInShim(const std::string& symbol) const;

  // The loaded files, as a list for error messages.
  [[nodiscard]] const std::string& names() const { return names_; }

 private:
  SharedLibrary Open(const std::string& file);

  std::vector<SharedLibrary> libraries_;
  std::optional<SharedLibrary> shim_;
  std::string names_;
};

}  // namespace outrigger
