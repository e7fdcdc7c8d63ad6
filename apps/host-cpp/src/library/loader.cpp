#include "library/loader.h"

#include <dlfcn.h>
#include <elf.h>
#include <link.h>

#include <cerrno>
#include <fstream>
#include <stdexcept>

#include "values/concat.h"
#include "values/memory.h"

namespace outrigger {
namespace {

#if defined(__x86_64__)
constexpr uint16_t kOwnMachine = EM_X86_64;
#else
constexpr uint16_t kOwnMachine = EM_AARCH64;
#endif

// As Node names them.
std::string NameOfMachine(uint16_t machine) {
  switch (machine) {
    case EM_X86_64: return "x64";
    case EM_AARCH64: return "arm64";
    case EM_386: return "ia32";
    case EM_ARM: return "arm";
    case EM_RISCV: return "riscv64";
    case EM_PPC64: return "ppc64";
    default: return Concat("ELF machine ", machine);
  }
}

// The system's loader reports a library for another processor as missing, so the file is read first.
// It would also die of SIGBUS on a file that was cut short.
std::string FaultInFile(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    if (errno == ENOENT) return "the file is missing. Build it, or name another with the library option";
    return Concat("the file cannot be read: ", std::generic_category().message(errno));
  }
  std::string start(sizeof(Elf64_Ehdr), '\0');
  file.read(start.data(), static_cast<std::streamsize>(start.size()));
  if (!start.starts_with(ELFMAG)) return "it is not a shared library for this system (it has no ELF header)";
  const auto header = Load<Elf64_Ehdr>(start.data());
  if (header.e_machine != kOwnMachine || header.e_ident[EI_CLASS] != ELFCLASS64) {
    return Concat("it is built for another processor (", NameOfMachine(header.e_machine),
                  "), and this host's architecture is ", NameOfMachine(kOwnMachine), ". Use a build for this one");
  }
  if (header.e_type != ET_DYN) return "it is not a shared library. Link it with -shared";
  if (std::filesystem::file_size(path) < header.e_shoff) return "the file is cut short. Build or copy it again";
  return {};
}

std::string ExplainLoaderError(const std::string& file, const std::string& error) {
  const size_t missing = error.find(": cannot open shared object file");
  if (missing == std::string::npos) return error;
  const std::string culprit = error.substr(0, missing);
  const std::string cause = culprit == file ? "it is missing from the system's library path"
                                            : Concat("its dependency ", culprit, " is missing");
  return Concat(cause, ". Install it, or add its folder to LD_LIBRARY_PATH (", error, ")");
}

}  // namespace

void Loader::Load(const v1::NativeLibrary& library, const std::filesystem::path& directory,
                  const std::string& replacement) {
  if (!library.architecture().empty() && library.architecture() != NameOfMachine(kOwnMachine)) {
    throw std::runtime_error(Concat("the binding was made for another processor (", library.architecture(),
                                    "), and this host's architecture is ", NameOfMachine(kOwnMachine),
                                    ". Run `outrigger bind` on this machine"));
  }
  if (!replacement.empty()) libraries_.push_back(Open(replacement));
  for (int index = replacement.empty() ? 0 : 1; index < library.libraries_size(); ++index) {
    const std::string& file = library.libraries(index);
    libraries_.push_back(Open(file.find('/') == std::string::npos ? file : (directory / file).string()));
  }
  if (!library.shim().empty()) shim_ = Open(directory / library.shim());
}

void* Loader::Open(const std::string& file) {
  std::string fault = file.find('/') == std::string::npos ? "" : FaultInFile(file);
  if (fault.empty()) {
    // Lazily, so that a function that is missing fails only the members that need it.
    if (void* handle = dlopen(file.c_str(), RTLD_LAZY | RTLD_GLOBAL)) {
      names_ += names_.empty() ? file : ", " + file;
      return handle;
    }
    fault = ExplainLoaderError(file, dlerror());
  }
  throw std::runtime_error(Concat("cannot load ", file, ": ", fault));
}

// `dlsym` also searches what the shim links to, which may not be the library that the caller chose.
void* Loader::FindInShim(const std::string& symbol) const {
  void* address = shim_ == nullptr ? nullptr : dlsym(shim_, symbol.c_str());
  Dl_info info;
  void* owner = nullptr;
  void* shim = nullptr;
  if (address == nullptr || dladdr1(address, &info, &owner, RTLD_DL_LINKMAP) == 0) return nullptr;
  dlinfo(shim_, RTLD_DI_LINKMAP, &shim);
  return owner == shim ? address : nullptr;
}

void* Loader::Find(const std::string& symbol) const {
  if (void* address = FindInShim(symbol)) return address;
  for (void* library : libraries_) {
    if (void* address = dlsym(library, symbol.c_str())) return address;
  }
  return shim_ == nullptr ? nullptr : dlsym(shim_, symbol.c_str());
}

}  // namespace outrigger
