#include "platform/file.h"

#include <fcntl.h>
#include <io.h>

#include <algorithm>
#include <stdexcept>

#include "platform/error-codes.h"
#include "platform/windows/win32.h"

namespace outrigger {

namespace {

// The copy is not inherited by programs that the library runs.
intptr_t CopyOfStandardHandle(DWORD which) {
  HANDLE copy = INVALID_HANDLE_VALUE;
  DuplicateHandle(GetCurrentProcess(), GetStdHandle(which), GetCurrentProcess(), &copy, 0, FALSE,
                  DUPLICATE_SAME_ACCESS);
  return std::bit_cast<intptr_t>(copy);
}

HANDLE OpenExisting(const std::wstring& path, DWORD access) {
  constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  return CreateFileW(path.c_str(), access, kShareAll, nullptr, OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, nullptr);
}

std::string ReadUpTo(HANDLE file, size_t most) {
  constexpr size_t kStep = 65536;
  std::string bytes;
  bool ended = false;
  while (!ended && bytes.size() < most) {
    const size_t had = bytes.size();
    bytes.resize(std::min(most, had + kStep));
    DWORD got = 0;
    ended = ReadFile(file, &bytes[had], bytes.size() - had, &got, nullptr) == FALSE || got == 0;
    bytes.resize(had + got);
  }
  return bytes;
}

}  // namespace

StandardStream StandardStream::Error() {
  return StandardStream(std::bit_cast<intptr_t>(GetStdHandle(STD_ERROR_HANDLE)));
}

StandardStream StandardStream::CopyOfOutput() { return StandardStream(CopyOfStandardHandle(STD_OUTPUT_HANDLE)); }

StandardStream StandardStream::CopyOfError() { return StandardStream(CopyOfStandardHandle(STD_ERROR_HANDLE)); }

StandardStream StandardStream::TakeInput() {
  const StandardStream input(CopyOfStandardHandle(STD_INPUT_HANDLE));
  // The host's C runtime has the input open already. One that is loaded later asks the system for it.
  const int empty = _open("NUL", _O_RDONLY);
  if (empty >= 0) {
    _dup2(empty, 0);
    _close(empty);
    SetStdHandle(STD_INPUT_HANDLE, std::bit_cast<HANDLE>(_get_osfhandle(0)));
  }
  return input;
}

void StandardStream::Write(std::string_view bytes) const {
  DWORD written = 0;
  for (; !bytes.empty(); bytes.remove_prefix(written)) {
    const BOOL succeeded = WriteFile(std::bit_cast<HANDLE>(handle_), bytes.data(), bytes.size(), &written, nullptr);
    if (succeeded == FALSE || written == 0) return;
  }
}

std::string StandardStream::Read(size_t count) const { return ReadUpTo(std::bit_cast<HANDLE>(handle_), count); }

std::string ReadSettingFile(const std::string& path, std::string_view setting) {
  HANDLE file = OpenExisting(ToWide(path), GENERIC_READ);
  if (file == INVALID_HANDLE_VALUE) {
    const std::string cause = DescribeWindowsError(GetLastError());
    throw std::runtime_error("cannot read --" + std::string(setting) + " " + path + ": " + cause);
  }
  std::string bytes = ReadUpTo(file, std::string::npos);
  CloseHandle(file);
  return bytes;
}

void* MapSharedFile(const std::filesystem::path& path, size_t size) {
  HANDLE file = OpenExisting(path.native(), GENERIC_READ | GENERIC_WRITE);
  if (file == INVALID_HANDLE_VALUE) return nullptr;
  // The mapping is as long as the file, so a view that is longer fails.
  HANDLE mapping = CreateFileMappingW(file, nullptr, PAGE_READWRITE, 0, 0, nullptr);
  CloseHandle(file);
  if (mapping == nullptr) return nullptr;
  void* memory = MapViewOfFile(mapping, FILE_MAP_WRITE, 0, 0, size);
  CloseHandle(mapping);
  return memory;
}

void UnmapSharedFile(void* memory, size_t /*size*/) { UnmapViewOfFile(memory); }

}  // namespace outrigger
