#pragma once

#include "library/library.h"
#include "objects/object.h"

namespace outrigger {

// An array of copies of C++ objects, for a function that takes a pointer to several. The client's own
// objects lie apart from each other, so they cannot be passed as they are.
class ObjectArray {
 public:
  // An object, and the address of its part that is of the array's class.
  struct Original {
    ObjectRef object;
    void* address;
  };

  // Copies the objects. Throws `Failure` if a copy constructor throws.
  ObjectArray(Library& library, const NativeType& type, std::vector<Original> originals, Placement placement);

  // The copies are destroyed with this memory.
  [[nodiscard]] const std::shared_ptr<Buffer>& memory() const { return memory_; }

  // Assigns each copy to its original, since the library may have changed it.
  void AssignBack() const;

 private:
  using ElementFunction = void(void* element, void* original, bool is_new);

  Library& library_;
  ElementFunction* const function_;
  const size_t element_size_;
  const std::vector<Original> originals_;
  std::shared_ptr<Buffer> memory_;
};

}  // namespace outrigger
