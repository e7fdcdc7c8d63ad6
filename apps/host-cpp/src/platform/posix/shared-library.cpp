#include "platform/shared-library.h"

#include <dlfcn.h>
#include <elf.h>
#include <link.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "platform/posix/link-group.h"
#include "platform/process.h"

namespace outrigger {

namespace {

// The processor of an ELF file, as Node's `process.arch` names it.
std::string ArchitectureOf(const Elf64_Ehdr& header) {
  switch (header.e_machine) {
    case EM_X86_64: return "x64";
    case EM_AARCH64: return "arm64";
    case EM_386: return "ia32";
    case EM_ARM: return "arm";
    case EM_RISCV: return "riscv64";
    case EM_PPC64: return "ppc64";
    default: return "ELF machine " + std::to_string(header.e_machine);
  }
}

// Throws if the file is not a library for this host. The system's loader would report a library for
// another processor as missing, and would die of SIGBUS on a file that was cut short.
void CheckElfFile(const std::string& path) {
  using Error = std::runtime_error;
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    const int cause = errno;
    if (cause == ENOENT) throw Error("the file is missing. Build it, or name another with the library option");
    throw Error("the file cannot be read: " + std::generic_category().message(cause));
  }
  Elf64_Ehdr header{};
  file.read(static_cast<char*>(static_cast<void*>(&header)), sizeof header);
  if (std::memcmp(std::data(header.e_ident), ELFMAG, SELFMAG) != 0) {
    throw Error("it is not a shared library for this system (it has no ELF header)");
  }
  if (ArchitectureOf(header) != CurrentArchitecture() || header.e_ident[EI_CLASS] != ELFCLASS64) {
    throw Error("it is built for another processor (" + ArchitectureOf(header) + "), and this host's architecture is " +
                CurrentArchitecture() + ". Use a build for this one");
  }
  if (header.e_type != ET_DYN) throw Error("it is not a shared library. Link it with -shared");
  if (std::filesystem::file_size(path) < header.e_shoff) throw Error("the file is cut short. Build or copy it again");
}

// Adds the remedy to what `dlerror` says, if the trouble is a missing file.
std::string ExplainLoaderError(const std::string& file, const std::string& error) {
  const size_t end_of_name = error.find(": cannot open shared object file");
  if (end_of_name == std::string::npos) return error;
  const std::string missing = error.substr(0, end_of_name);
  const std::string cause =
      missing == file ? "it is missing from the system's library path" : "its dependency " + missing + " is missing";
  return cause + ". Install it, or add its folder to LD_LIBRARY_PATH (" + error + ")";
}

}  // namespace

void SharedLibrary::LoadTogether(const std::vector<std::string>& files) {
  try {
    for (const std::string& file : files) {
      if (file.find('/') != std::string::npos) CheckElfFile(file);
    }
  } catch (const std::runtime_error&) {
    return;
  }
  LoadLinkGroup(files);
}

SharedLibrary::SharedLibrary(const std::string& file) {
  if (file.find('/') != std::string::npos) CheckElfFile(file);
  // Symbols are bound lazily, so that a missing function fails only the members that need it.
  handle_ = dlopen(file.c_str(), RTLD_LAZY | RTLD_GLOBAL);
  if (handle_ == nullptr) throw std::runtime_error(ExplainLoaderError(file, dlerror()));
}

void* SharedLibrary::Find(const std::string& symbol) const {
  void* address = dlsym(handle_, symbol.c_str());
  if (address == nullptr || !IsAllocatorFunction(symbol)) return address;
  return UsesPrivateAllocator(handle_) ? address : dlsym(RTLD_DEFAULT, symbol.c_str());
}

void* SharedLibrary::FindOwn(const std::string& symbol) const {
  void* address = Find(symbol);
  Dl_info location;
  void* owner = nullptr;
  if (address == nullptr || dladdr1(address, &location, &owner, RTLD_DL_LINKMAP) == 0) return nullptr;
  void* self = nullptr;
  dlinfo(handle_, RTLD_DI_LINKMAP, &self);
  return owner == self ? address : nullptr;
}

}  // namespace outrigger
