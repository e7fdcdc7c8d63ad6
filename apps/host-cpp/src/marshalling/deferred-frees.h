#pragma once

#include <vector>

#include "marshalling/encoder-state.h"

namespace outrigger {

// The memory that the library has allocated for the values being encoded. It is freed when this
// object is destroyed, by which time the values have been copied.
class DeferredFrees {
 public:
  explicit DeferredFrees(const EncoderState& state) : state_(state) {}
  DeferredFrees(const DeferredFrees&) = delete;
  DeferredFrees& operator=(const DeferredFrees&) = delete;
  ~DeferredFrees();

  // Has `member` called with this address, unless the memory is not the library's to free.
  void Add(uint32_t member, void* address);

  // Has `member` called to free what a struct points to. It is given a copy of the struct, since
  // the original may be gone by then.
  void AddContents(uint32_t member, const NativeType& type, const void* address);

  // Frees a `BSTR` that the library has handed over. Null is allowed.
  void AddBstr(void* text);

 private:
  struct Free {
    void* address;
    uint32_t member;
  };

  const EncoderState& state_;
  // A container comes before its contents, so these run in reverse order.
  std::vector<Free> frees_;
  std::vector<std::shared_ptr<Buffer>> struct_copies_;
  std::vector<void*> bstrs_;
};

}  // namespace outrigger
