#include "platform/posix/link-group.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <link.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <span>
#include <sstream>

#include "platform/posix/elf-stub.h"
#include "platform/posix/memory-file.h"

namespace outrigger {

namespace {

constexpr std::array kAllocatorFunctions{"malloc", "calloc",        "realloc",           "reallocarray",
                                         "free",   "aligned_alloc", "posix_memalign",    "memalign",
                                         "valloc", "pvalloc",       "malloc_usable_size"};

// The C library's variables of which the linker may have put the live copy in the host itself.
constexpr std::array kCopiedVariables{"stdin", "stdout", "stderr", "environ", "__environ", "__libc_single_threaded"};

// What `LD_PRELOAD` names comes before a program's own libraries.
std::vector<std::string> PreloadedFiles() {
  const char* variable = std::getenv("LD_PRELOAD");
  std::string list = variable == nullptr ? "" : variable;
  std::ranges::replace(list, ':', ' ');
  std::istringstream words(list);
  std::vector<std::string> files;
  for (std::string file; words >> file;) {
    if (dlopen(file.c_str(), RTLD_LAZY | RTLD_NOLOAD) != nullptr) files.push_back(file);
  }
  return files;
}

// The value of an entry in a loaded library's dynamic section, or 0.
Elf64_Addr DynamicEntry(const link_map& library, Elf64_Sxword tag) {
  for (const Elf64_Dyn* entry = library.l_ld; entry->d_tag != DT_NULL; entry = std::next(entry)) {
    if (entry->d_tag == tag) return entry->d_un.d_ptr;
  }
  return 0;
}

// Whether the loader decides what one of the library's references to this symbol means.
bool HasRelocationFor(const link_map& library, std::string_view symbol) {
  const auto* symbols = std::bit_cast<const Elf64_Sym*>(DynamicEntry(library, DT_SYMTAB));
  const auto* names = std::bit_cast<const char*>(DynamicEntry(library, DT_STRTAB));
  const auto names_symbol = [&](const Elf64_Rela& relocation) {
    return symbol == std::next(names, std::next(symbols, ELF64_R_SYM(relocation.r_info))->st_name);
  };
  const auto in_table = [&](Elf64_Sxword start, Elf64_Sxword size) {
    const std::span table(std::bit_cast<const Elf64_Rela*>(DynamicEntry(library, start)),
                          DynamicEntry(library, size) / sizeof(Elf64_Rela));
    return std::ranges::any_of(table, names_symbol);
  };
  return in_table(DT_JMPREL, DT_PLTRELSZ) || in_table(DT_RELA, DT_RELASZ);
}

}  // namespace

// The files become the dependencies of a stub, which stands for the program. `RTLD_DEEPBIND` puts the
// stub and its dependencies ahead of all that is loaded, and the stub names what must stay as it is.
void LoadLinkGroup(const std::vector<std::string>& files) {
  std::vector<std::string> needed = PreloadedFiles();
  needed.insert(needed.end(), files.begin(), files.end());
  needed.emplace_back(LIBC_SO);

  std::vector<std::pair<std::string, void*>> pinned;
  const auto pin = [&](const char* name) {
    if (void* address = dlsym(RTLD_DEFAULT, name)) pinned.emplace_back(name, address);
  };
  std::ranges::for_each(kAllocatorFunctions, pin);
  std::ranges::for_each(kCopiedVariables, pin);

  const std::string stub = MakeMemoryFile("outrigger-link-group", WriteElfStub(needed, pinned), false);
  if (!stub.empty()) dlopen(stub.c_str(), RTLD_LAZY | RTLD_GLOBAL | (IsSanitized() ? 0 : RTLD_DEEPBIND));
}

bool IsAllocatorFunction(const std::string& symbol) {
  return std::ranges::find(kAllocatorFunctions, symbol) != kAllocatorFunctions.end();
}

bool UsesPrivateAllocator(void* library) {
  link_map* self = nullptr;
  dlinfo(library, RTLD_DI_LINKMAP, static_cast<void*>(&self));
  Dl_info location;
  void* owner = nullptr;
  dladdr1(dlsym(library, "malloc"), &location, &owner, RTLD_DL_LINKMAP);
  const bool is_c_library = library == dlopen(LIBC_SO, RTLD_LAZY | RTLD_NOLOAD);
  return owner == self && !is_c_library && !HasRelocationFor(*self, "malloc") && !HasRelocationFor(*self, "calloc");
}

bool IsSanitized() { return dlsym(RTLD_DEFAULT, "__sanitizer_print_stack_trace") != nullptr; }

}  // namespace outrigger
