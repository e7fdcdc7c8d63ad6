#include "platform/shared-channel.h"

#include <array>
#include <stdexcept>

#include "platform/error-codes.h"
#include "platform/windows/win32.h"

namespace outrigger {

namespace {

struct HandleCloser {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using OwnedHandle = std::unique_ptr<void, HandleCloser>;

[[noreturn]] void RefuseObject(const char* action, const std::wstring& name) {
  const std::string cause = DescribeWindowsError(GetLastError());
  throw std::runtime_error(std::string("cannot ") + action + " " + ToUtf8(name) + ": " + cause);
}

OwnedHandle OpenChannelFile(const std::wstring& path, DWORD access, DWORD flags) {
  constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  HANDLE file = CreateFileW(path.c_str(), access, kShareAll, nullptr, OPEN_EXISTING, flags, nullptr);
  if (file == INVALID_HANDLE_VALUE) RefuseObject("open", path);
  return OwnedHandle(file);
}

OwnedHandle MakeEvent() {
  OwnedHandle event(CreateEventW(nullptr, TRUE, FALSE, nullptr));
  if (!event) RefuseObject("make", L"an event");
  return event;
}

// One end of a pipe, with one overlapped operation on one byte at a time.
class PipeEnd {
 public:
  // The pipe's server is the client, which must not be able to act as the host's user.
  PipeEnd(const std::wstring& path, DWORD access)
      : pipe_(OpenChannelFile(path, access, FILE_FLAG_OVERLAPPED | SECURITY_SQOS_PRESENT | SECURITY_ANONYMOUS)) {
    if (GetFileType(pipe_.get()) == FILE_TYPE_DISK) throw std::runtime_error(ToUtf8(path) + " is not a pipe");
  }
  PipeEnd(const PipeEnd&) = delete;
  PipeEnd& operator=(const PipeEnd&) = delete;
  ~PipeEnd() {
    // The system uses `operation_` until it is over.
    if (!is_pending_) return;
    CancelIoEx(pipe_.get(), &operation_);
    Finish(/*waits=*/true);
  }

  // Returns false if the pipe has ended, or if `stop` is set first.
  bool Read(HANDLE stop) {
    if (!Started(ReadFile(pipe_.get(), &byte_, 1, nullptr, NewOperation()))) return false;
    const std::array<HANDLE, 2> events{stop, done_.get()};
    if (WaitForMultipleObjects(events.size(), events.data(), FALSE, INFINITE) != WAIT_OBJECT_0 + 1) return false;
    return Finish(/*waits=*/true);
  }

  // If the last write is still under way, the pipe is full, and its reader is about to wake anyway.
  void Write() {
    if (is_pending_) Finish(/*waits=*/false);
    if (!is_pending_) Started(WriteFile(pipe_.get(), &byte_, 1, nullptr, NewOperation()));
  }

 private:
  OVERLAPPED* NewOperation() {
    operation_ = {};
    operation_.hEvent = done_.get();
    return &operation_;
  }

  bool Started(BOOL succeeded) {
    is_pending_ = succeeded != FALSE || GetLastError() == ERROR_IO_PENDING;
    return is_pending_;
  }

  // Returns whether the operation has moved its byte.
  bool Finish(bool waits) {
    DWORD count = 0;
    const bool succeeded = GetOverlappedResult(pipe_.get(), &operation_, &count, waits ? TRUE : FALSE) != FALSE;
    is_pending_ = !succeeded && GetLastError() == ERROR_IO_INCOMPLETE;
    return succeeded && count == 1;
  }

  const OwnedHandle done_ = MakeEvent();
  const OwnedHandle pipe_;
  OVERLAPPED operation_{};
  char byte_ = 0;
  bool is_pending_ = false;
};

// A client on Windows makes named objects. Under Wine, a client on Linux makes a file and two FIFOs.
class WindowsChannel final : public SharedChannel {
 public:
  WindowsChannel(const Address& address, size_t bytes, bool named)
      : to_host_(PipePath(address, kToHost, named), GENERIC_READ),
        to_client_(std::make_unique<PipeEnd>(PipePath(address, kToClient, named), GENERIC_WRITE)) {
    const std::wstring name = named ? L"Local\\" + ToWide(address.NameOf(kMemory)) : address.PathOf(kMemory).native();
    const OwnedHandle section = named ? OpenSection(name) : SectionOfFile(name);
    // A view that is longer than its section fails.
    memory_ = MapViewOfFile(section.get(), FILE_MAP_WRITE, 0, 0, bytes);
    if (memory_ == nullptr) RefuseObject("map", name);
  }

  ~WindowsChannel() override { UnmapViewOfFile(memory_); }

  [[nodiscard]] void* memory() const override { return memory_; }

  bool Wait() override { return to_host_.Read(closed_.get()); }

  void WakeClient() override {
    if (to_client_) to_client_->Write();
  }

  void Close() override {
    to_client_.reset();
    SetEvent(closed_.get());
  }

 private:
  static std::wstring PipePath(const Address& address, const char* part, bool named) {
    return named ? LR"(\\.\pipe\)" + ToWide(address.NameOf(part)) : address.PathOf(part).native();
  }

  static OwnedHandle OpenSection(const std::wstring& name) {
    OwnedHandle section(OpenFileMappingW(FILE_MAP_WRITE, FALSE, name.c_str()));
    if (!section) RefuseObject("open", name);
    return section;
  }

  static OwnedHandle SectionOfFile(const std::wstring& path) {
    const OwnedHandle file = OpenChannelFile(path, GENERIC_READ | GENERIC_WRITE, FILE_ATTRIBUTE_NORMAL);
    OwnedHandle section(CreateFileMappingW(file.get(), nullptr, PAGE_READWRITE, 0, 0, nullptr));
    if (!section) RefuseObject("map", path);
    return section;
  }

  const OwnedHandle closed_ = MakeEvent();
  PipeEnd to_host_;
  // Null once it is closed.
  std::unique_ptr<PipeEnd> to_client_;
  void* memory_ = nullptr;
};

}  // namespace

std::unique_ptr<SharedChannel> SharedChannel::Open(const Address& address, size_t bytes, bool windows_objects) {
  return std::make_unique<WindowsChannel>(address, bytes, windows_objects);
}

}  // namespace outrigger
