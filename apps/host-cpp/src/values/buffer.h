#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "values/memory.h"

namespace outrigger {

// Zeroed memory that the host hands to the library. A few spare zeros follow it, so that any text in it
// is terminated.
class Buffer {
 public:
  // At least `spare` zeros follow the `size` bytes. Throws `Failure` if the system has no such memory.
  explicit Buffer(size_t size, size_t alignment = 1, size_t spare = 0);
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer();

  // Takes over a `BSTR` from `AllocateBstr`, which has `size` bytes of text.
  struct AdoptBstr {};
  Buffer(AdoptBstr /*tag*/, void* text, size_t size) : data_(text), size_(size), is_bstr_(true) {}

  static std::shared_ptr<Buffer> CopyOf(std::string_view bytes);
  // The same as a COM string.
  static std::shared_ptr<Buffer> BstrOf(std::string_view bytes);

  [[nodiscard]] void* data() const { return data_; }
  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] Region region() const { return {data_, size_}; }
  [[nodiscard]] std::string_view bytes() const { return BytesAt(data_, size_); }

  // Says that the library has taken the memory over, and will `free` it itself.
  void Disown() { owned_ = false; }

 private:
  void* data_ = nullptr;
  size_t size_;
  size_t alignment_ = 1;
  bool is_bstr_ = false;
  bool owned_ = true;
};

// The bytes of a large value. They travel in chunks, ahead of the message that refers to them.
struct Blob {
  std::string_view bytes;
  // Keeps `bytes` valid. It is null while they are the library's, and valid only during the call.
  std::shared_ptr<Buffer> owner;

  // Copies the bytes, unless the blob owns them already.
  void Own() {
    if (owner) return;
    owner = Buffer::CopyOf(bytes);
    bytes = owner->bytes();
  }
};

}  // namespace outrigger
