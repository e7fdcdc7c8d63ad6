#include "platform/windows/load-errors.h"

#include <array>
#include <set>

#include "platform/error-codes.h"
#include "platform/process.h"
#include "platform/windows/pe-image.h"

namespace outrigger {

namespace {

namespace fs = std::filesystem;

bool IsFile(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

// A read-only view of a file. Only the pages of its tables are ever read.
class FileView {
 public:
  explicit FileView(const fs::path& path) {
    HANDLE file = CreateFileW(path.c_str(), GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_DELETE, nullptr, OPEN_EXISTING,
                              FILE_ATTRIBUTE_NORMAL, nullptr);
    if (file == INVALID_HANDLE_VALUE) {
      error_ = GetLastError();
      return;
    }
    // An empty file cannot be mapped, and is left as no bytes.
    if (HANDLE mapping = CreateFileMappingW(file, nullptr, PAGE_READONLY, 0, 0, nullptr)) {
      const void* view = MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, 0);
      if (view != nullptr) bytes_ = {static_cast<const char*>(view), GetFileSize(file, nullptr)};
      CloseHandle(mapping);
    }
    CloseHandle(file);
  }

  FileView(const FileView&) = delete;
  FileView& operator=(const FileView&) = delete;
  ~FileView() { UnmapViewOfFile(bytes_.data()); }

  [[nodiscard]] PeImage image() const { return PeImage::OfFile(bytes_); }
  // Why the file could not be opened, or 0.
  [[nodiscard]] DWORD error() const { return error_; }

 private:
  std::string_view bytes_;
  DWORD error_ = 0;
};

std::string DescribeWidth(const std::string& architecture) {
  if (architecture == "ia32") return "32-bit (x86)";
  return architecture == "x64" ? "64-bit (x64)" : architecture;
}

// What is wrong with a file, as the library or as a dependency. It completes "it is …".
std::string FaultInImage(const PeImage& image) {
  if (!image.is_valid()) return "not a Windows DLL (it has no PE header). Use the vendor's build for Windows";
  if (image.IsCutShort()) return "cut short. Build or copy it again";
  if (image.Architecture() == CurrentArchitecture()) return {};
  const std::string own = DescribeWidth(CurrentArchitecture());
  const std::string other = DescribeWidth(image.Architecture());
  return "built for another processor: it is " + other + ", and the binding is " + own + ". Use the " + own +
         " build, or run `outrigger bind` again with the library's " + other + " build";
}

bool IsVisualCppRuntime(const std::string& name) {
  for (const char* prefix : {"vcruntime", "msvcp", "msvcr", "concrt", "vcomp", "mfc", "ucrtbase", "api-ms-win-crt-"}) {
    if (name.starts_with(prefix)) return true;
  }
  return false;
}

std::string DescribeMissing(const std::string& name, const fs::path& importer, const fs::path& library) {
  const std::string via = importer == library ? "" : " (which " + importer.filename().string() + " needs)";
  const std::string cause = "its dependency " + name + via + " is missing. ";
  const std::string beside = "put the DLL beside " + library.filename().string();
  if (!IsVisualCppRuntime(name)) return cause + "Add its folder to PATH, or " + beside;
  if (name.ends_with("d.dll")) {
    return cause +
           "That is a debug Visual C++ runtime, which only Visual Studio has. Use a release build of the library";
  }
  const std::string width = sizeof(void*) == 4 ? "x86" : "x64";
  return cause + "That is part of the Visual C++ runtime. Install Microsoft's Visual C++ Redistributable for " + width +
         ", or " + beside;
}

// Whether the system supplies a DLL without a search: it is loaded, or is an "API set", which has no file.
bool IsSupplied(const std::string& name) {
  if (GetModuleHandleA(name.c_str()) != nullptr) return true;
  const bool is_api_set = name.starts_with("api-") || name.starts_with("ext-");
  return is_api_set && LoadLibraryA(name.c_str()) != nullptr;
}

// Follows the imports of `importer` as the system does, and describes the first that cannot be loaded.
std::string FaultInDependencies(const fs::path& importer, const fs::path& library, std::set<std::string>& seen) {
  for (const std::string& name : FileView(importer).image().Imports()) {
    if (!seen.insert(name).second || IsSupplied(name)) continue;
    const fs::path beside = library.parent_path() / ToWide(name);
    const fs::path found = IsFile(beside) ? beside : SearchForDll(name);
    if (found.empty()) return DescribeMissing(name, importer, library);
    std::string fault = FaultInImage(FileView(found).image());
    if (!fault.empty()) return "its dependency " + found.string() + " is " + fault;
    fault = FaultInDependencies(found, library, seen);
    if (!fault.empty()) return fault;
  }
  return {};
}

}  // namespace

fs::path SearchForDll(const std::string& name) {
  std::array<wchar_t, 4096> found{};
  const DWORD length = SearchPathW(nullptr, ToWide(name).c_str(), L".dll", found.size(), found.data(), nullptr);
  return length < found.size() ? fs::path(found.data()) : fs::path();
}

std::string FaultInDll(const fs::path& path) {
  if (!IsFile(path)) return "the file is missing. Build it, or name another with the library option";
  const FileView file(path);
  if (file.error() != 0) return "the file cannot be read: " + DescribeWindowsError(file.error());
  // An assembly for "any CPU" says that it is 32-bit, so this comes before the width.
  if (file.image().IsManagedOnly()) {
    return "it is a .NET assembly, not a native library. Bind it with `outrigger bind --assembly`";
  }
  const std::string fault = FaultInImage(file.image());
  return fault.empty() ? fault : "it is " + fault;
}

std::string ExplainLoadError(const fs::path& path, DWORD error) {
  std::set<std::string> seen;
  if (std::string fault = FaultInDependencies(path, path, seen); !fault.empty()) return fault;
  const std::string system_says = " (" + DescribeWindowsError(error) + ", error " + std::to_string(error) + ")";
  switch (error) {
    case ERROR_PROC_NOT_FOUND:
      return "a DLL that it depends on lacks a function. Put the versions that came with it beside it" + system_says;
    case ERROR_DLL_INIT_FAILED:
    case ERROR_NOACCESS:
      return "its DllMain, or a dependency's, failed. Check that its drivers and files are installed" + system_says;
    case ERROR_SXS_CANT_GEN_ACTCTX:
      return "its manifest names an assembly that is not installed. That is usually the Visual C++ 2005 or 2008 "
             "Redistributable" +
             system_says;
    default: return "Windows refused it" + system_says;
  }
}

}  // namespace outrigger
