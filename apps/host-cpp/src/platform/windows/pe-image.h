#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "platform/windows/win32.h"

namespace outrigger {

// Reads the tables of a DLL of either width, from its file's bytes or from its loaded image. A damaged
// file is safe to read: whatever lies outside it reads as zero.
class PeImage {
 public:
  struct Export {
    std::string_view name;
    // From the start of the loaded image.
    uint32_t offset = 0;
  };

  static PeImage OfFile(std::string_view bytes) { return {bytes, false}; }
  static PeImage OfModule(HMODULE module);

  [[nodiscard]] bool is_valid() const { return valid_; }
  // Whether the file is shorter than its sections need.
  [[nodiscard]] bool IsCutShort() const;
  // As Node's `process.arch` names it.
  [[nodiscard]] std::string Architecture() const;
  // Whether it is a .NET assembly that exports no native function.
  [[nodiscard]] bool IsManagedOnly() const;

  // The DLLs that must be loaded with it, in lower case.
  [[nodiscard]] std::vector<std::string> Imports() const;

  // The last export at or before an offset in the image. It allocates nothing, so a crash report can use it.
  [[nodiscard]] Export ExportBefore(uint32_t offset) const;

 private:
  PeImage(std::string_view bytes, bool loaded);

  template <typename T>
  [[nodiscard]] T ReadAt(uint64_t position) const;
  // Tables refer to each other by offsets in the loaded image. This gives the place in `bytes_`.
  [[nodiscard]] uint64_t PositionOf(uint64_t offset) const;
  [[nodiscard]] std::string_view TextAt(uint32_t offset) const;
  [[nodiscard]] IMAGE_SECTION_HEADER Section(size_t index) const;
  [[nodiscard]] IMAGE_DATA_DIRECTORY Directory(size_t index) const;

  std::string_view bytes_;
  bool loaded_;
  bool valid_ = false;
  IMAGE_FILE_HEADER header_{};
  // Where the "optional header" starts, which every DLL has.
  uint64_t optional_header_ = 0;
};

}  // namespace outrigger
