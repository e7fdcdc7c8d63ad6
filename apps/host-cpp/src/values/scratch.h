#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "values/buffer.h"

namespace outrigger {

// Zeroed memory for the arguments and the result of one call. A small call's fits on the stack.
class Scratch {
 public:
  Scratch() : free_{first_.data(), first_.size()} {}
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  void* Allocate(size_t size, size_t alignment);

  template <typename T>
  std::span<T> AllocateArray(size_t count) {
    return {static_cast<T*>(Allocate(count * sizeof(T), alignof(T))), count};
  }

 private:
  void* Adopt(std::shared_ptr<Buffer> buffer);

  std::array<std::byte, 512> first_;
  Region free_;
  std::vector<std::shared_ptr<Buffer>> buffers_;
};

}  // namespace outrigger
