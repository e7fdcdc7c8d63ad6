#include "platform/posix/elf-stub.h"

#include <dlfcn.h>
#include <elf.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <cstring>

namespace outrigger {

namespace {

// Appends a table at an aligned offset, and returns that offset.
template <typename Table>
Elf64_Addr AppendTable(std::string& image, const Table& table) {
  image.resize((image.size() + 7) / 8 * 8);
  const size_t offset = image.size();
  image.append(static_cast<const char*>(static_cast<const void*>(table.data())), table.size() * sizeof table[0]);
  return offset;
}

// The host's own header, which names its processor and its ABI.
Elf64_Ehdr HeaderOfHost() {
  Dl_info host{};
  dladdr(std::bit_cast<void*>(&WriteElfStub), &host);
  return *static_cast<const Elf64_Ehdr*>(host.dli_fbase);
}

}  // namespace

std::string WriteElfStub(const std::vector<std::string>& needed,
                         const std::vector<std::pair<std::string, void*>>& symbols) {
  std::string names(1, '\0');
  const auto add_name = [&](const std::string& name) {
    const auto offset = static_cast<Elf64_Word>(names.size());
    names.append(name).push_back('\0');
    return offset;
  };
  std::vector<Elf64_Dyn> dynamic;
  dynamic.reserve(needed.size());
  for (const std::string& file : needed) dynamic.push_back({DT_NEEDED, {add_name(file)}});

  // The hash table has one bucket. It starts at the last symbol, and each leads to the one before.
  const auto last = static_cast<Elf64_Word>(symbols.size());
  std::vector<Elf64_Word> hash{1, last + 1, last, 0};
  std::vector<Elf64_Sym> table(1);
  for (const auto& [name, address] : symbols) {
    hash.push_back(table.size() - 1);
    table.push_back(
        {add_name(name), ELF64_ST_INFO(STB_GLOBAL, STT_NOTYPE), 0, SHN_ABS, std::bit_cast<Elf64_Addr>(address), 0});
  }

  std::array<Elf64_Phdr, 3> segments{};
  std::string image(sizeof(Elf64_Ehdr) + sizeof segments, '\0');
  dynamic.push_back({DT_HASH, {AppendTable(image, hash)}});
  dynamic.push_back({DT_SYMTAB, {AppendTable(image, table)}});
  dynamic.push_back({DT_SYMENT, {sizeof(Elf64_Sym)}});
  dynamic.push_back({DT_STRTAB, {AppendTable(image, names)}});
  dynamic.push_back({DT_STRSZ, {names.size()}});
  dynamic.push_back({DT_NULL, {0}});
  const Elf64_Addr start = AppendTable(image, dynamic);
  const size_t size = image.size() - start;

  const auto page = static_cast<Elf64_Xword>(sysconf(_SC_PAGESIZE));
  segments[0] = {PT_LOAD, PF_R | PF_W, 0, 0, 0, image.size(), image.size(), page};
  segments[1] = {PT_DYNAMIC, PF_R | PF_W, start, start, start, size, size, 8};
  // Without this, the loader would make every stack executable.
  segments[2] = {PT_GNU_STACK, PF_R | PF_W, 0, 0, 0, 0, 0, 16};

  Elf64_Ehdr header = HeaderOfHost();
  header.e_type = ET_DYN;
  header.e_entry = header.e_shoff = header.e_shnum = header.e_shstrndx = 0;
  header.e_phoff = sizeof header;
  header.e_phnum = segments.size();
  std::memcpy(image.data(), &header, sizeof header);
  std::memcpy(&image[sizeof header], segments.data(), sizeof segments);
  return image;
}

}  // namespace outrigger
