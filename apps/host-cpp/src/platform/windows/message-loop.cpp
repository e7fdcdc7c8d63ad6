#include "platform/message-loop.h"

#include "platform/windows/win32.h"

// This needs windows.h before it.
#include <ole2.h>

namespace outrigger {

namespace {

class WindowsMessageLoop final : public MessageLoop {
 public:
  // Unlike `CoInitializeEx`, this also prepares the clipboard and drag and drop, which controls expect.
  void EnterApartment() override { OleInitialize(nullptr); }

  void DispatchPending() override {
    // A window that keeps posting to itself must not keep calls from running.
    constexpr int kMostAtOnce = 64;
    MSG message{};
    for (int count = 0; count < kMostAtOnce && PeekMessageW(&message, nullptr, 0, 0, PM_REMOVE) != FALSE; ++count) {
      TranslateMessage(&message);
      DispatchMessageW(&message);
    }
  }

  void Wait() override {
    MsgWaitForMultipleObjectsEx(1, &wakes_, INFINITE, QS_ALLINPUT, MWMO_INPUTAVAILABLE | MWMO_ALERTABLE);
  }

  void Wake(size_t count) override {
    // A release past the semaphore's limit fails as a whole, so they are made one at a time.
    while (count > 0 && ReleaseSemaphore(wakes_, 1, nullptr) != FALSE) --count;
  }

 private:
  // As many as there can be library threads.
  static constexpr LONG kMostWakes = 1024;
  HANDLE wakes_ = CreateSemaphoreW(nullptr, 0, kMostWakes, nullptr);
};

}  // namespace

std::unique_ptr<MessageLoop> MessageLoop::Create() { return std::make_unique<WindowsMessageLoop>(); }

}  // namespace outrigger
