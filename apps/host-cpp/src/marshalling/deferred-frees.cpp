#include "marshalling/deferred-frees.h"

#include <set>

#include "platform/heap.h"

namespace outrigger {

DeferredFrees::~DeferredFrees() {
  // Two values may point to the same memory, which must be freed only once.
  std::set<void*> freed;
  for (; !frees_.empty(); frees_.pop_back()) {
    const auto [address, member] = frees_.back();
    if (freed.insert(address).second) state_.marshal.library.CallWith(member, address);
  }
  for (void* text : bstrs_) {
    if (freed.insert(text).second) FreeBstr(text);
  }
}

void DeferredFrees::Add(uint32_t member, void* address) {
  if (address == nullptr || state_.purpose == EncodePurpose::kInspect || state_.IsHostMemory(address)) return;
  frees_.push_back({address, member});
}

void DeferredFrees::AddBstr(void* text) {
  if (text != nullptr && !state_.IsHostMemory(text)) bstrs_.push_back(text);
}

void DeferredFrees::AddContents(uint32_t member, const NativeType& type, const void* address) {
  struct_copies_.push_back(std::make_shared<Buffer>(type.size, type.alignment));
  void* copy = struct_copies_.back()->data();
  Copy(copy, address, type.size);
  frees_.push_back({copy, member});
}

}  // namespace outrigger
