#pragma once

// All of the host's pointer arithmetic and type punning.

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <memory>
#include <string_view>

namespace outrigger {

static_assert(std::endian::native == std::endian::little && sizeof(void*) == 8,
              "The host needs a 64-bit little-endian processor.");

// The size of memory whose end the host does not know.
inline constexpr size_t kUnknownSize = std::numeric_limits<size_t>::max();

// Keeps something alive that the library may point to: a buffer, a callback, an implementation.
using Hold = std::shared_ptr<void>;

// `STORAGE_COUNTED`.
struct Counted {
  void* data;
  size_t count;
};

// `ChoiceType`.
struct Chosen {
  size_t index;
  void* value;
};

// `OWNERSHIP_SHARED`.
struct SharedPointer {
  void* object;
  void* holder;
};

inline uintptr_t Numeric(const void* address) { return std::bit_cast<uintptr_t>(address); }

inline void* Offset(const void* address, size_t bytes) { return std::bit_cast<void*>(Numeric(address) + bytes); }

inline size_t Distance(const void* from, const void* to) { return Numeric(to) - Numeric(from); }

constexpr size_t AlignUp(size_t size, size_t alignment) { return (size + alignment - 1) / alignment * alignment; }

// Saturates just below `kUnknownSize`, so that an absurd size fails the bounds check that follows.
inline size_t Multiply(size_t count, size_t size) {
  size_t product = 0;
  return __builtin_mul_overflow(count, size, &product) || product == kUnknownSize ? kUnknownSize - 1 : product;
}

inline size_t Add(size_t left, size_t right) {
  size_t sum = 0;
  return __builtin_add_overflow(left, right, &sum) || sum == kUnknownSize ? kUnknownSize - 1 : sum;
}

inline void Copy(void* to, const void* from, size_t bytes) {
  if (bytes != 0) std::memmove(to, from, bytes);
}

// Library memory may be packed, so every access tolerates misalignment.
template <typename T>
T Load(const void* address) {
  T value;
  std::memcpy(&value, address, sizeof value);
  return value;
}

template <typename T>
void Store(void* address, const T& value) {
  std::memcpy(address, &value, sizeof value);
}

inline std::string_view BytesAt(const void* address, size_t size) { return {static_cast<const char*>(address), size}; }

template <typename Function>
Function* FunctionAt(void* address) {
  return std::bit_cast<Function*>(address);
}

// Memory, and how many bytes of it may be used.
struct Region {
  void* address = nullptr;
  size_t size = kUnknownSize;

  [[nodiscard]] Region After(size_t bytes) const {
    if (size == kUnknownSize) return {Offset(address, bytes), size};
    return {Offset(address, bytes), bytes < size ? size - bytes : 0};
  }

  [[nodiscard]] Region Slice(size_t offset, size_t bytes) const { return {Offset(address, offset), bytes}; }

  // How many elements it holds.
  [[nodiscard]] size_t Count(size_t element_size) const {
    return size == kUnknownSize || element_size == 0 ? kUnknownSize : size / element_size;
  }

  [[nodiscard]] bool Contains(const void* other) const { return Distance(address, other) < size; }
};

// How many elements come before the first that is all zero bytes; `most` if none of that many is.
size_t CountUntilZero(const void* address, size_t element_size, size_t most);

uint64_t LoadBits(const void* base, uint64_t bit_offset, uint32_t width);
void StoreBits(void* base, uint64_t bit_offset, uint32_t width, uint64_t bits);

// Writes only the bytes in which `after` differs from `before`, since the library may be using the rest.
void StoreChanges(void* address, std::string_view before, std::string_view after);

}  // namespace outrigger
