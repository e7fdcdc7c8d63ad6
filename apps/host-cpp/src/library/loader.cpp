#include "library/loader.h"

#include <stdexcept>

#include "platform/path.h"
#include "platform/process.h"
#include "values/concat.h"

namespace outrigger {

void Loader::Load(const v1::NativeLibrary& library, const std::filesystem::path& directory,
                  const std::string& replacement) {
  const std::string system = library.has_target() ? library.target().system() : "linux";
  if (system != CurrentSystem()) {
    throw std::runtime_error(Concat("the binding was made for another system (", system, "), and this host is for ",
                                    CurrentSystem(), ". Bind the build of the library that is for this one"));
  }
  if (!library.architecture().empty() && library.architecture() != CurrentArchitecture()) {
    throw std::runtime_error(Concat("the binding was made for another processor (", library.architecture(),
                                    "), and this host's architecture is ", CurrentArchitecture(),
                                    ". Run `outrigger bind` on this machine"));
  }
  std::vector<std::string> files;
  if (!replacement.empty()) files.push_back(replacement);
  for (int index = replacement.empty() ? 0 : 1; index < library.libraries_size(); ++index) {
    const std::string& file = library.libraries(index);
    const bool is_bare_name = file.find('/') == std::string::npos;
    files.push_back(is_bare_name ? file : (directory / PathFromUtf8(file)).string());
  }
  if (!library.shim().empty()) files.push_back((directory / PathFromUtf8(library.shim())).string());

  SharedLibrary::LoadTogether(files);
  for (const std::string& file : files) libraries_.push_back(Open(file));
  if (library.shim().empty()) return;
  shim_ = libraries_.back();
  libraries_.pop_back();
}

SharedLibrary Loader::Open(const std::string& file) {
  try {
    const SharedLibrary library(file);
    names_ += names_.empty() ? file : ", " + file;
    return library;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(Concat("cannot load ", file, ": ", error.what()));
  }
}

void* Loader::FindInShim(const std::string& symbol) const {
  // An ordinal is always one of the library's own.
  return shim_ && !symbol.starts_with('#') ? shim_->FindOwn(symbol) : nullptr;
}

void* Loader::Find(const std::string& symbol) const {
  if (void* address = FindInShim(symbol)) return address;
  for (const SharedLibrary& library : libraries_) {
    if (void* address = library.Find(symbol)) return address;
  }
  // What the shim links to comes last, since it may not be the library that the user chose.
  return shim_ ? shim_->Find(symbol) : nullptr;
}

}  // namespace outrigger
