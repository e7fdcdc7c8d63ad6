#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "values/buffer.h"

namespace outrigger {

// An arena of zeroed memory for the arguments and the result of one call. It starts with a block on the
// stack, so a small call allocates nothing.
class Scratch {
 public:
  Scratch() : free_{first_block_.data(), first_block_.size()} {}
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  void* Allocate(size_t size, size_t alignment);

  template <typename T>
  std::span<T> AllocateArray(size_t count) {
    return {static_cast<T*>(Allocate(count * sizeof(T), alignof(T))), count};
  }

 private:
  void* Adopt(std::shared_ptr<Buffer> buffer);

  std::array<std::byte, 512> first_block_;
  Region free_;
  std::vector<std::shared_ptr<Buffer>> buffers_;
};

}  // namespace outrigger
