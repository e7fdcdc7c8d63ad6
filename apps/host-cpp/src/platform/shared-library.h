#pragma once

#include <string>
#include <vector>

namespace outrigger {

// A shared library that has been loaded. It is never unloaded, since its threads may run on.
class SharedLibrary {
 public:
  // Loads files as the system would for a program that is linked against them all, so that their order
  // does not matter. It reports no failure: constructing each one afterwards does.
  static void LoadTogether(const std::vector<std::string>& files);

  // `file` is a path, or a bare name for the system to search for. Throws `std::runtime_error`, which
  // gives the cause and the remedy but not the file.
  explicit SharedLibrary(const std::string& file);

  // The address of a symbol in this library or in one that it depends on. Null if there is none. On
  // Windows the only dependency that is searched is the C runtime, and `#12` names an ordinal. `free` and
  // its kin are those of the allocator that the library uses.
  [[nodiscard]] void* Find(const std::string& symbol) const;

  // The same, without the libraries that it depends on.
  [[nodiscard]] void* FindOwn(const std::string& symbol) const;

 private:
  void* handle_;
};

}  // namespace outrigger
