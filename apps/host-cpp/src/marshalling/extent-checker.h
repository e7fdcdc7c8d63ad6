#pragma once

#include <vector>

#include "marshalling/lengths.h"

namespace outrigger {

// How many elements the client gave for a pointer, a text or a sequence that has a `Length`.
struct Extent {
  const NativeType* type;
  // The number of elements, or `kUnknownSize` for memory whose end the host does not know.
  size_t count;
  // The largest length that the library may be told. For text it includes the terminator, and for
  // a null pointer it is `kUnknownSize`.
  size_t capacity;
  // Whether a zero follows the elements, so that a negative length is harmless.
  bool terminated;
  // The parameter that the elements came in.
  size_t origin;
};

// Makes sure that no length tells the library to go past the end of the memory that it is given.
//
// A length is usually another parameter or field, which may not have been decoded yet. So an extent
// waits here until its whole call or struct has been.
class ExtentChecker {
 public:
  explicit ExtentChecker(Library& library) : library_(library) {}

  // Checks an extent at once if its length is a constant, and otherwise adds it to `pending`.
  void Add(const Extent& extent);

  // Throws `Failure` if the length reaches past the elements.
  void Check(const Extent& extent, const LengthContext& lengths);

  // Removes and returns the pending extents, from index `first` on, whose length is a field.
  std::vector<Extent> TakeFieldExtents(size_t first);

  [[nodiscard]] const std::vector<Extent>& pending() const { return pending_; }

 private:
  Library& library_;
  std::vector<Extent> pending_;
};

}  // namespace outrigger
