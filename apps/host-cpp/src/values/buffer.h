#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "values/memory.h"
#include "values/provenance.h"

namespace outrigger {

struct GuardedBlock;

// Where a buffer's memory comes from.
enum class Placement : uint8_t {
  // The heap, whose memory the library can `free`. At least 16 zeros follow it.
  kHeap,
  // Pages that end at a guard, as long as the system can map them, and then the heap.
  kGuarded,
  // The same, for memory that may outlive its call.
  kGuardedLasting,
};

// Memory that the host hands to the library. It is aligned at least as `malloc` would align it.
class Buffer {
 public:
  // At least `spare` zeros follow the `size` bytes. Throws `Failure` if the system has no such memory.
  explicit Buffer(size_t size, size_t alignment = 1, size_t spare = 0, Placement placement = Placement::kHeap,
                  Content content = Content::kZeros);
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer();

  // Takes over a `BSTR` from `AllocateBstr`, which has `size` bytes of text.
  struct AdoptBstr {};
  Buffer(AdoptBstr /*tag*/, void* text, size_t size) : data_(text), size_(size), is_bstr_(true) {}

  static std::shared_ptr<Buffer> CopyOf(std::string_view bytes, size_t spare = 0,
                                        Placement placement = Placement::kHeap);
  // The same as a COM string.
  static std::shared_ptr<Buffer> BstrOf(std::string_view bytes);

  [[nodiscard]] void* data() const { return data_; }
  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] Region region() const { return {data_, size_}; }
  [[nodiscard]] std::string_view bytes() const { return BytesAt(data_, size_); }

  [[nodiscard]] bool is_guarded() const { return block_ != nullptr; }

  // Says what the memory is for, so that an overrun can be named.
  void Label(const Provenance& provenance);
  // Names the parameter that it is now given for, and leaves its kind.
  void Relabel(Site site);
  [[nodiscard]] Provenance provenance() const;

  // Has the memory fault when it is touched after it has been freed, for a while.
  void Suspect();

  // Whether something has written to the few bytes between the buffer and its guard. Asking clears them.
  bool TakeOverrun();

  // Says that the library has taken the memory over, and will `free` it itself. It must be on the heap.
  void Disown() { owned_ = false; }

 private:
  // The bytes between the buffer and its guard.
  [[nodiscard]] Region slack() const;
  void FillSlack();

  void* data_ = nullptr;
  size_t size_;
  size_t spare_ = 0;
  GuardedBlock* block_ = nullptr;
  // What the slack holds after the spare zeros.
  char filler_ = 0;
  size_t alignment_ = 1;
  bool is_bstr_ = false;
  bool owned_ = true;
};

// The bytes of a large value. They travel ahead of the message that refers to them.
struct Blob {
  std::string_view bytes;
  // Keeps `bytes` valid. It is null while they are the library's, and valid only during the call.
  std::shared_ptr<Buffer> owner;

  // Copies the bytes, unless the blob owns them already.
  void Own();
};

}  // namespace outrigger
