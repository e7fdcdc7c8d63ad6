#include "marshalling/object-array.h"

#include <tuple>

namespace outrigger {

ObjectArray::ObjectArray(Library& library, const NativeType& type, std::vector<Original> originals, Placement placement)
    : library_(library),
      function_(FunctionAt<ElementFunction>(library.Symbol(type.spec->class_type().array_element().symbol()))),
      element_size_(type.spec->class_type().array_element().size()),
      originals_(std::move(originals)) {
  const auto made = std::make_shared<size_t>(0);
  const auto destroy = [made, &library, function = function_, size = element_size_](Buffer* memory) {
    while (*made > 0) function(Offset(memory->data(), --*made * size), nullptr, false);
    std::ignore = library.TakeException();
    delete memory;
  };
  const size_t alignment = type.spec->class_type().array_element().alignment();
  memory_.reset(new Buffer(Multiply(originals_.size(), element_size_), alignment, 0, placement), destroy);
  for (const Original& original : originals_) {
    function_(Offset(memory_->data(), *made * element_size_), original.address, true);
    if (auto thrown = library.TakeException()) throw std::move(*thrown);
    ++*made;
  }
}

void ObjectArray::AssignBack() const {
  for (size_t offset = 0; const Original& original : originals_) {
    if (!original.object->invalidated) function_(Offset(memory_->data(), offset), original.address, false);
    if (auto thrown = library_.TakeException()) throw std::move(*thrown);
    offset += element_size_;
  }
}

}  // namespace outrigger
