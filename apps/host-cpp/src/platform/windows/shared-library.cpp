#include "platform/shared-library.h"

#include <cstdlib>
#include <filesystem>
#include <stdexcept>

#include "platform/windows/c-runtime.h"
#include "platform/windows/fatal-errors.h"
#include "platform/windows/load-errors.h"

namespace outrigger {

namespace {

HMODULE LoadFromPath(const std::filesystem::path& given) {
  const std::filesystem::path path = std::filesystem::absolute(given).lexically_normal().make_preferred();
  if (const std::string fault = FaultInDll(path); !fault.empty()) throw std::runtime_error(fault);
  // The flag finds the DLL's imports beside it. The search folder does so for the DLLs that it loads
  // later, such as plug-ins and delayed imports.
  SetDllDirectoryW(path.parent_path().c_str());
  HMODULE module = LoadLibraryExW(path.c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
  if (module != nullptr) return module;
  const DWORD error = GetLastError();
  throw std::runtime_error(ExplainLoadError(path, error));
}

HMODULE LoadByName(const std::string& name) {
  if (HMODULE module = LoadLibraryW(ToWide(name).c_str())) return module;
  // Loading by path also finds dependencies beside the file, and otherwise says what is wrong.
  const std::filesystem::path found = SearchForDll(name);
  if (!found.empty()) return LoadFromPath(found);
  throw std::runtime_error(
      "it is missing from the system's folders and from PATH. Install it, or add its folder to PATH");
}

}  // namespace

// Windows finds an import among the DLLs that are loaded already, whichever folder they came from.
void SharedLibrary::LoadTogether(const std::vector<std::string>& files) {
  const auto loads = [](const std::string& file) {
    try {
      const std::filesystem::path path(ToWide(file));
      return (path.has_parent_path() ? LoadFromPath(path) : LoadByName(file)) != nullptr;
    } catch (const std::runtime_error&) {
      return false;
    }
  };
  std::vector<std::string> waiting = files;
  while (waiting.size() > 1 && std::erase_if(waiting, loads) > 0) continue;
}

SharedLibrary::SharedLibrary(const std::string& file) {
  const std::filesystem::path path(ToWide(file));
  HMODULE module = path.has_parent_path() ? LoadFromPath(path) : LoadByName(file);
  handle_ = module;
  InstallExceptionFilter();
  // The library may itself be a C runtime.
  CRuntime::Adopt(module);
  if (HMODULE runtime = CRuntime::ImportedBy(module)) CRuntime::Adopt(runtime);
}

void* SharedLibrary::FindOwn(const std::string& symbol) const {
  const bool is_ordinal = symbol.starts_with('#');
  const char* name = is_ordinal ? MAKEINTRESOURCEA(std::atoi(&symbol[1])) : symbol.c_str();
  return ExportOf<void>(static_cast<HMODULE>(handle_), name);
}

void* SharedLibrary::Find(const std::string& symbol) const {
  if (void* address = FindOwn(symbol)) return address;
  // An ordinal means something only in its own DLL.
  HMODULE runtime = symbol.starts_with('#') ? nullptr : CRuntime::ImportedBy(static_cast<HMODULE>(handle_));
  return runtime == nullptr ? nullptr : ExportOf<void>(runtime, symbol.c_str());
}

}  // namespace outrigger
