#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "values/memory.h"

namespace outrigger {

// Zeroed memory from `malloc`'s heap, followed by spare zeros that end any text in it.
class Buffer {
 public:
  // Throws `Failure` when the system has no such memory. At least `spare` zeros follow.
  explicit Buffer(size_t size, size_t alignment = 1, size_t spare = 0);
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer();

  static std::shared_ptr<Buffer> CopyOf(std::string_view bytes);

  [[nodiscard]] void* data() const { return data_; }
  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] Region region() const { return {data_, size_}; }
  [[nodiscard]] std::string_view bytes() const { return BytesAt(data_, size_); }

  // The library has taken the memory, and will `free` it.
  void Disown() { owned_ = false; }

 private:
  void* data_ = nullptr;
  size_t size_;
  bool owned_ = true;
};

// The content of a large `Bulk`.
struct Blob {
  std::string_view bytes;
  // Null while `bytes` is memory that is only valid during the call that it came from.
  std::shared_ptr<Buffer> owner;

  void Own() {
    if (owner) return;
    owner = Buffer::CopyOf(bytes);
    bytes = owner->bytes();
  }
};

}  // namespace outrigger
