#include "platform/windows/pe-image.h"

#include <cstddef>
#include <cstring>

namespace outrigger {

template <typename T>
T PeImage::ReadAt(uint64_t position) const {
  T value{};
  if (position + sizeof value <= bytes_.size()) std::memcpy(&value, &bytes_[position], sizeof value);
  return value;
}

PeImage::PeImage(std::string_view bytes, bool loaded) : bytes_(bytes), loaded_(loaded) {
  const auto start = ReadAt<IMAGE_DOS_HEADER>(0);
  const uint64_t signature = static_cast<uint32_t>(start.e_lfanew);
  valid_ = start.e_magic == IMAGE_DOS_SIGNATURE && ReadAt<DWORD>(signature) == IMAGE_NT_SIGNATURE;
  if (!valid_) return;
  header_ = ReadAt<IMAGE_FILE_HEADER>(signature + sizeof(DWORD));
  optional_header_ = signature + sizeof(DWORD) + sizeof header_;
}

PeImage PeImage::OfModule(HMODULE module) {
  const auto* base = std::bit_cast<const char*>(module);
  const auto* headers =
      std::bit_cast<const IMAGE_NT_HEADERS*>(base + std::bit_cast<IMAGE_DOS_HEADER*>(module)->e_lfanew);
  return {{base, headers->OptionalHeader.SizeOfImage}, true};
}

IMAGE_SECTION_HEADER PeImage::Section(size_t index) const {
  const uint64_t table = optional_header_ + header_.SizeOfOptionalHeader;
  return ReadAt<IMAGE_SECTION_HEADER>(table + index * sizeof(IMAGE_SECTION_HEADER));
}

IMAGE_DATA_DIRECTORY PeImage::Directory(size_t index) const {
  const bool is_64_bit = ReadAt<WORD>(optional_header_) == IMAGE_NT_OPTIONAL_HDR64_MAGIC;
  const size_t table =
      is_64_bit ? offsetof(IMAGE_OPTIONAL_HEADER64, DataDirectory) : offsetof(IMAGE_OPTIONAL_HEADER32, DataDirectory);
  const size_t entry = table + index * sizeof(IMAGE_DATA_DIRECTORY);
  if (entry >= header_.SizeOfOptionalHeader) return {};
  return ReadAt<IMAGE_DATA_DIRECTORY>(optional_header_ + entry);
}

uint64_t PeImage::PositionOf(uint64_t offset) const {
  if (loaded_) return offset;
  for (size_t index = 0; index < header_.NumberOfSections; ++index) {
    const IMAGE_SECTION_HEADER section = Section(index);
    const uint64_t inside = offset - section.VirtualAddress;
    if (inside < section.SizeOfRawData) return section.PointerToRawData + inside;
  }
  return bytes_.size();
}

std::string_view PeImage::TextAt(uint32_t offset) const {
  constexpr size_t kLongestName = 1024;
  const uint64_t position = PositionOf(offset);
  if (position >= bytes_.size()) return {};
  const std::string_view rest = bytes_.substr(position, kLongestName);
  return rest.substr(0, rest.find('\0'));
}

bool PeImage::IsCutShort() const {
  if (optional_header_ + header_.SizeOfOptionalHeader > bytes_.size()) return true;
  for (size_t index = 0; index < header_.NumberOfSections; ++index) {
    const IMAGE_SECTION_HEADER section = Section(index);
    // A linker may leave out the padding of the last section.
    const uint64_t used = std::min(section.SizeOfRawData, section.Misc.VirtualSize);
    if (section.PointerToRawData + used > bytes_.size()) return true;
  }
  return false;
}

std::string PeImage::Architecture() const {
  switch (header_.Machine) {
    case IMAGE_FILE_MACHINE_I386: return "ia32";
    case IMAGE_FILE_MACHINE_AMD64: return "x64";
    case IMAGE_FILE_MACHINE_ARM64: return "arm64";
    default: return "PE machine " + std::to_string(header_.Machine);
  }
}

bool PeImage::IsManagedOnly() const {
  return Directory(IMAGE_DIRECTORY_ENTRY_COM_DESCRIPTOR).VirtualAddress != 0 &&
         Directory(IMAGE_DIRECTORY_ENTRY_EXPORT).VirtualAddress == 0;
}

std::vector<std::string> PeImage::Imports() const {
  std::vector<std::string> names;
  const uint32_t table = Directory(IMAGE_DIRECTORY_ENTRY_IMPORT).VirtualAddress;
  if (table == 0) return names;
  // The table ends with an empty entry.
  for (uint64_t position = PositionOf(table);; position += sizeof(IMAGE_IMPORT_DESCRIPTOR)) {
    const DWORD name = ReadAt<IMAGE_IMPORT_DESCRIPTOR>(position).Name;
    if (name == 0) return names;
    for (char& letter : names.emplace_back(TextAt(name))) {
      letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
  }
}

PeImage::Export PeImage::ExportBefore(uint32_t offset) const {
  Export nearest;
  const uint32_t directory = Directory(IMAGE_DIRECTORY_ENTRY_EXPORT).VirtualAddress;
  if (directory == 0) return nearest;
  const auto exports = ReadAt<IMAGE_EXPORT_DIRECTORY>(PositionOf(directory));
  for (uint64_t index = 0; index < exports.NumberOfNames; ++index) {
    const auto slot = ReadAt<WORD>(PositionOf(exports.AddressOfNameOrdinals + index * sizeof(WORD)));
    const auto start = ReadAt<DWORD>(PositionOf(exports.AddressOfFunctions + slot * sizeof(DWORD)));
    if (start > offset || start <= nearest.offset) continue;
    nearest = {TextAt(ReadAt<DWORD>(PositionOf(exports.AddressOfNames + index * sizeof(DWORD)))), start};
  }
  return nearest;
}

}  // namespace outrigger
