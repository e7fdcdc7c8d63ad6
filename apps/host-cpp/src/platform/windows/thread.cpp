#include "platform/thread.h"

#include <process.h>

#include <memory>
#include <tuple>

#include "platform/windows/win32.h"

namespace outrigger {

namespace {

// Only the pages that are used cost memory, but a 32-bit process has little address space to reserve.
// Windows' default is 1 MiB.
constexpr unsigned kStackSize = (sizeof(void*) == 4 ? 8U : 64U) << 20U;

unsigned __stdcall RunThreadBody(void* argument) {
  const std::unique_ptr<std::function<void()>> body(static_cast<std::function<void()>*>(argument));
  // After a stack overflow, the crash reporter's filter needs this much room.
  ULONG reserve = 65536;
  SetThreadStackGuarantee(&reserve);
  (*body)();
  return 0;
}

// What a thread's fiber-local slot points to. The system's callback has no other way to learn `destroy`.
struct LocalValue {
  void* pointer;
  void (*destroy)(void*);
};

void WINAPI DestroyLocalValue(void* slot) {
  const std::unique_ptr<LocalValue> value(static_cast<LocalValue*>(slot));
  if (value && value->pointer != nullptr) value->destroy(value->pointer);
}

}  // namespace

bool StartLibraryThread(std::function<void()> body) {
  auto owned = std::make_unique<std::function<void()>>(std::move(body));
  const uintptr_t thread =
      _beginthreadex(nullptr, kStackSize, RunThreadBody, owned.get(), STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
  if (thread == 0) return false;
  // The new thread now owns its body.
  std::ignore = owned.release();
  CloseHandle(std::bit_cast<HANDLE>(thread));
  return true;
}

void NameThread(const char* name) {
  // Windows has this function since 2016.
  using SetDescription = HRESULT WINAPI(HANDLE, PCWSTR);
  auto* set_description = ExportOf<SetDescription>(GetModuleHandleW(L"kernel32.dll"), "SetThreadDescription");
  if (set_description != nullptr) set_description(GetCurrentThread(), ToWide(name).c_str());
}

bool IsOnOwnStack(const void* address) {
  // A fiber has a stack of its own, which the system then reports as the thread's.
  ULONG_PTR lowest = 0;
  ULONG_PTR highest = 0;
  GetCurrentThreadStackLimits(&lowest, &highest);
  return std::bit_cast<ULONG_PTR>(address) - lowest < highest - lowest;
}

void SleepOneMillisecond() { Sleep(1); }

size_t UsableProcessors() {
  DWORD_PTR allowed = 0;
  DWORD_PTR present = 0;
  GetProcessAffinityMask(GetCurrentProcess(), &allowed, &present);
  // A process that spans several groups of processors has no mask.
  return allowed == 0 ? GetActiveProcessorCount(ALL_PROCESSOR_GROUPS) : std::popcount(allowed);
}

ThreadLocalPointer::ThreadLocalPointer(void (*destroy)(void*)) : key_(FlsAlloc(DestroyLocalValue)), destroy_(destroy) {}

void* ThreadLocalPointer::get() const {
  const auto* value = static_cast<const LocalValue*>(FlsGetValue(key_));
  return value == nullptr ? nullptr : value->pointer;
}

void ThreadLocalPointer::set(void* pointer) const {
  delete static_cast<LocalValue*>(FlsGetValue(key_));
  FlsSetValue(key_, new LocalValue{pointer, destroy_});
}

}  // namespace outrigger
