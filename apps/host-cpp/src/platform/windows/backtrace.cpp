#include "platform/windows/backtrace.h"

#include <psapi.h>

#include <array>
#include <charconv>

#include "platform/file.h"
#include "platform/windows/pe-image.h"

namespace outrigger {

namespace {

void PrintText(std::string_view text) { StandardStream::Error().Write(text); }

void PrintOffset(uintptr_t offset) {
  std::array<char, 16> digits{};
  PrintText("+0x");
  PrintText({digits.begin(), std::to_chars(digits.begin(), digits.end(), offset, 16).ptr});
}

// Reads a pointer from the stack. It gives 0 for an address that is not valid, and does not fault.
uintptr_t ReadWord(uintptr_t address) {
  uintptr_t word = 0;
  ReadProcessMemory(GetCurrentProcess(), std::bit_cast<void*>(address), &word, sizeof word, nullptr);
  return word;
}

void PrintFrame(uintptr_t address) {
  MEMORY_BASIC_INFORMATION memory{};
  VirtualQuery(std::bit_cast<void*>(address), &memory, sizeof memory);
  if (memory.Type != MEM_IMAGE) {
    PrintText("?");
    PrintOffset(address);
    return PrintText("\n");
  }
  const auto offset = static_cast<uint32_t>(address - std::bit_cast<uintptr_t>(memory.AllocationBase));
  const PeImage::Export symbol = PeImage::OfModule(static_cast<HMODULE>(memory.AllocationBase)).ExportBefore(offset);
  if (!symbol.name.empty()) {
    PrintText(symbol.name);
    PrintOffset(offset - symbol.offset);
    PrintText(" in ");
  }
  std::array<char, 1024> buffer{};
  const DWORD length = GetMappedFileNameA(GetCurrentProcess(), memory.AllocationBase, buffer.data(), buffer.size());
  const std::string_view path(buffer.data(), length);
  PrintText(path.empty() ? "?" : path.substr(path.rfind('\\') + 1));
  PrintOffset(offset);
  PrintText("\n");
}

#if defined(__x86_64__)

uintptr_t InstructionOf(const CONTEXT& context) { return context.Rip; }

void StepToCaller(CONTEXT& context) {
  DWORD64 base = 0;
  if (auto* function = RtlLookupFunctionEntry(context.Rip, &base, nullptr)) {
    void* handler_data = nullptr;
    DWORD64 frame = 0;
    RtlVirtualUnwind(UNW_FLAG_NHANDLER, base, context.Rip, function, &context, &handler_data, &frame, nullptr);
  } else {
    // A function with no unwind data has not moved the stack pointer.
    context.Rip = ReadWord(context.Rsp);
    context.Rsp += sizeof(void*);
  }
}

#else

uintptr_t InstructionOf(const CONTEXT& context) { return context.Eip; }

// 32-bit code has no unwind data, so this follows the frame pointers. It misses functions that keep none.
void StepToCaller(CONTEXT& context) {
  context.Eip = ReadWord(context.Ebp + sizeof(void*));
  context.Ebp = ReadWord(context.Ebp);
}

#endif

}  // namespace

void PrintBacktrace(CONTEXT context) {
  constexpr int kMostFrames = 64;
  PrintText("outrigger: backtrace\n");
  PrintFrame(InstructionOf(context));
  for (int frames = 1; frames < kMostFrames; ++frames) {
    StepToCaller(context);
    if (InstructionOf(context) == 0) return;
    // A caller resumes after its call instruction, which may already be in the next function.
    PrintFrame(InstructionOf(context) - 1);
  }
}

}  // namespace outrigger
