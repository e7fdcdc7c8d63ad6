#pragma once

// All of the engine's pointer arithmetic and type punning is in this file.

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <memory>
#include <string_view>

namespace outrigger {

static_assert(std::endian::native == std::endian::little, "The host needs a little-endian processor.");

// The size of memory whose end the host does not know.
inline constexpr size_t kUnknownSize = std::numeric_limits<size_t>::max();

// Keeps something alive that the library may point to: a buffer, a callback, an implementation.
using Hold = std::shared_ptr<void>;

// What new memory must hold. `kAny` is for a caller that overwrites all of it.
enum class Content : uint8_t { kZeros, kAny };

// The native layout of text or a sequence that has `STORAGE_COUNTED` in the contract.
struct Counted {
  void* data;
  size_t count;
};

// The native layout of a `ChoiceType`: which alternative it holds, and where that value is.
struct Chosen {
  size_t index;
  void* value;
};

// The native layout of a pointer that has `OWNERSHIP_SHARED`. `holder` is the shim's `std::shared_ptr`.
struct SharedPointer {
  void* object;
  void* holder;
};

inline uintptr_t Numeric(const void* address) { return std::bit_cast<uintptr_t>(address); }

inline void* Offset(const void* address, size_t bytes) { return std::bit_cast<void*>(Numeric(address) + bytes); }

inline size_t Distance(const void* from, const void* to) { return Numeric(to) - Numeric(from); }

constexpr size_t AlignUp(size_t size, size_t alignment) { return (size + alignment - 1) / alignment * alignment; }

// These two never wrap around. They stop just below `kUnknownSize`, so that an absurd size fails the
// bounds check that follows. They take 64 bits, since a count from the client or the library may not
// fit the `size_t` of a 32-bit host.
inline size_t Multiply(uint64_t count, uint64_t size) {
  size_t product = 0;
  return __builtin_mul_overflow(count, size, &product) || product == kUnknownSize ? kUnknownSize - 1 : product;
}

inline size_t Add(uint64_t left, uint64_t right) {
  size_t sum = 0;
  return __builtin_add_overflow(left, right, &sum) || sum == kUnknownSize ? kUnknownSize - 1 : sum;
}

// A count as a `size_t`, which stops short in the same way.
inline size_t ClampSize(uint64_t count) { return Add(count, 0); }

// Unlike `memmove`, it takes null pointers if there is nothing to copy.
inline void Copy(void* to, const void* from, size_t bytes) {
  if (bytes != 0) std::memmove(to, from, bytes);
}

// The library's structs may be packed, so `Load` and `Store` work at any alignment.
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

// An address, and how many bytes may be used from there on.
struct Region {
  void* address = nullptr;
  size_t size = kUnknownSize;

  // What is left when the first `bytes` are skipped.
  [[nodiscard]] Region After(size_t bytes) const {
    if (size == kUnknownSize) return {Offset(address, bytes), size};
    return {Offset(address, bytes), bytes < size ? size - bytes : 0};
  }

  [[nodiscard]] Region Slice(size_t offset, size_t bytes) const { return {Offset(address, offset), bytes}; }

  // How many whole elements it holds, or `kUnknownSize`.
  [[nodiscard]] size_t Count(size_t element_size) const {
    return size == kUnknownSize || element_size == 0 ? kUnknownSize : size / element_size;
  }

  [[nodiscard]] bool Contains(const void* other) const { return Distance(address, other) < size; }
};

// Counts the elements before the first one that is all zero bytes, as `strnlen` does for characters.
size_t CountUntilZero(const void* address, size_t element_size, size_t most);

// The number of UTF-16 code units in a COM string. Its size in bytes is stored just before it.
inline size_t BstrLength(const void* text) {
  return Load<uint32_t>(Offset(text, -sizeof(uint32_t))) / sizeof(char16_t);
}

// These two read and write a bit-field.
uint64_t LoadBits(const void* base, uint64_t bit_offset, uint32_t width);
void StoreBits(void* base, uint64_t bit_offset, uint32_t width, uint64_t bits);

// Writes `after` over memory that held `before`. Only the words that differ are written, since the
// library may be using the others.
void StoreChanges(void* address, std::string_view before, std::string_view after);

}  // namespace outrigger
