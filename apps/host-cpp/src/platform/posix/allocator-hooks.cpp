#include "platform/allocator-hooks.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <pthread.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <climits>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "allocator-hooks-image.h"
#include "platform/posix/link-group.h"
#include "platform/posix/memory-file.h"
#include "platform/process.h"
#include "platform/signals.h"

namespace outrigger {

namespace {

using SetHooks = void(const AllocatorHooks*);
using UnhookedFlag = bool*();

UnhookedFlag* unhooked_flag = nullptr;

// The addresses that one loaded file takes.
struct ImageRange {
  uintptr_t start = UINTPTR_MAX;
  uintptr_t end = 0;

  [[nodiscard]] bool Contains(const void* address) const {
    return std::bit_cast<uintptr_t>(address) >= start && std::bit_cast<uintptr_t>(address) < end;
  }
};

ImageRange host_image;
ImageRange loader_image;

void ForEachImage(std::function<void(const dl_phdr_info&)> visit) {
  const auto step = [](dl_phdr_info* image, size_t /*size*/, void* state) {
    (*static_cast<decltype(visit)*>(state))(*image);
    return 0;
  };
  dl_iterate_phdr(step, &visit);
}

ImageRange RangeOf(const dl_phdr_info& image) {
  ImageRange range;
  for (const Elf64_Phdr& segment : std::span(image.dlpi_phdr, image.dlpi_phnum)) {
    if (segment.p_type != PT_LOAD) continue;
    range.start = std::min(range.start, image.dlpi_addr + segment.p_vaddr);
    range.end = std::max(range.end, image.dlpi_addr + segment.p_vaddr + segment.p_memsz);
  }
  return range;
}

// Programs that the library runs must not preload the hooks, which come first in the variable.
void ForgetPreload() {
  const std::string list = ReadEnvironment("LD_PRELOAD");
  const size_t end = list.find(':');
  const std::string file = std::filesystem::path(list.substr(0, end)).filename();
  fcntl(std::atoi(file.c_str()), F_SETFD, FD_CLOEXEC);
  if (end == std::string::npos) return RemoveFromEnvironment("LD_PRELOAD");
  setenv("LD_PRELOAD", list.substr(end + 1).c_str(), 1);
}

}  // namespace

void RestartWithAllocatorHooks(std::span<const std::string_view> arguments) {
  if (dlsym(RTLD_DEFAULT, "outrigger_set_allocator_hooks") != nullptr) return ForgetPreload();
  if (IsSanitized()) throw std::runtime_error("check cannot run under a sanitizer, which has its own allocator");
  const std::string others = ReadEnvironment("LD_PRELOAD");
  const std::string hooks = MakeMemoryFile("outrigger-allocator", kAllocatorHooksImage, /*survives_exec=*/true);
  if (hooks.empty() || others.starts_with("/proc/self/fd/") || access(hooks.c_str(), R_OK) != 0) {
    throw std::runtime_error("check needs /proc, and files in memory that may be run, and this system refuses");
  }
  setenv("LD_PRELOAD", (others.empty() ? hooks : hooks + ":" + others).c_str(), 1);

  std::vector<std::string> words{std::filesystem::read_symlink("/proc/self/exe")};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  // The new program inherits the mask.
  AcceptProcessSignals();
  execv(words.front().c_str(), pointers.data());
  throw std::system_error(errno, std::generic_category(), "the host could not start itself again to check");
}

void SetAllocatorHooks(const AllocatorHooks& hooks) {
  ForEachImage([](const dl_phdr_info& image) {
    const ImageRange range = RangeOf(image);
    if (range.Contains(&host_image)) host_image = range;
    if (image.dlpi_addr == getauxval(AT_BASE)) loader_image = range;
  });
  unhooked_flag = std::bit_cast<UnhookedFlag*>(dlsym(RTLD_DEFAULT, "outrigger_unhooked_flag"));
  std::bit_cast<SetHooks*>(dlsym(RTLD_DEFAULT, "outrigger_set_allocator_hooks"))(&hooks);
}

UnhookedScope::UnhookedScope() : outer_(unhooked_flag != nullptr && std::exchange(*unhooked_flag(), true)) {}

UnhookedScope::~UnhookedScope() {
  if (unhooked_flag != nullptr) *unhooked_flag() = outer_;
}

CodeOwner OwnerOfCode(const void* address) {
  if (host_image.Contains(address)) return CodeOwner::kHost;
  return loader_image.Contains(address) ? CodeOwner::kLoader : CodeOwner::kLibrary;
}

bool IsStaticMemory(const void* address) {
  bool found = false;
  ForEachImage([&](const dl_phdr_info& image) { found = found || RangeOf(image).Contains(address); });
  return found;
}

void ForEachLibraryRoot(const std::function<void(const void* start, size_t size)>& visit) {
  ForEachImage([&](const dl_phdr_info& image) {
    if (RangeOf(image).Contains(&host_image)) return;
    for (const Elf64_Phdr& segment : std::span(image.dlpi_phdr, image.dlpi_phnum)) {
      const bool is_data = segment.p_type == PT_LOAD && (segment.p_flags & PF_W) != 0;
      if (is_data) visit(std::bit_cast<void*>(image.dlpi_addr + segment.p_vaddr), segment.p_memsz);
      if (segment.p_type == PT_TLS && image.dlpi_tls_data != nullptr) visit(image.dlpi_tls_data, segment.p_memsz);
    }
  });
  // glibc gives null for a key that does not exist.
  static std::array<void*, PTHREAD_KEYS_MAX> specific{};
  for (pthread_key_t key = 0; key < specific.size(); ++key) specific.at(key) = pthread_getspecific(key);
  visit(specific.data(), sizeof specific);
}

}  // namespace outrigger
