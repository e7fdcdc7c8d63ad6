#pragma once

#include <string>
#include <vector>

#include "outrigger/v1/contract.pb.h"
#include "values/numbers.h"

namespace outrigger {

// A type of the contract, with its native layout worked out and its references resolved.
struct NativeType {
  uint32_t index = 0;
  const v1::Type* spec = nullptr;
  v1::Type::KindCase kind = v1::Type::KIND_NOT_SET;
  // Set for a number, a boolean or an enumeration.
  NumberKind number;
  bool is_void = false;
  // Whether its values have a known size. Void counts as one byte, so that `void*` points to bytes.
  bool complete = true;
  // Zero for an inline array whose length is not a constant.
  size_t size = 0;
  size_t alignment = 1;
  // What a pointer, cell or optional points to, or a sequence's element.
  const NativeType* target = nullptr;
  // A class's fields, a tuple's elements, a choice's alternatives, or a map's key and value.
  std::vector<const NativeType*> parts;
  // The byte offsets of `parts`, except for a choice.
  std::vector<size_t> offsets;
  // The size and alignment of a map's entry.
  size_t entry_size = 0;
  size_t entry_alignment = 1;

  [[nodiscard]] bool is_class() const { return kind == v1::Type::kClassType; }
  [[nodiscard]] bool is_function() const { return kind == v1::Type::kFunction; }
  [[nodiscard]] bool is_pointer() const { return kind == v1::Type::kPointer; }
  [[nodiscard]] bool is_cell() const { return kind == v1::Type::kCell; }
  [[nodiscard]] bool is_text() const { return kind == v1::Type::kText; }
  [[nodiscard]] bool is_bstr() const { return spec->text().bstr(); }
  [[nodiscard]] bool is_guid() const { return spec->primitive() == v1::PRIMITIVE_GUID; }
  // Where the elements of text or a sequence are stored. It is unspecified for other types.
  [[nodiscard]] v1::Storage storage() const { return is_text() ? spec->text().storage() : spec->sequence().storage(); }
  [[nodiscard]] bool is_inline() const { return storage() == v1::STORAGE_INLINE; }
  // Whether it is a flexible array member, which has no size of its own and uses the memory that follows.
  [[nodiscard]] bool is_flexible() const { return is_inline() && length().constant() == 0; }
  // How the length of text, a sequence or a pointer's target is found.
  [[nodiscard]] const v1::Length& length() const;
  [[nodiscard]] size_t element_size() const;
  [[nodiscard]] const v1::Field& field(size_t position) const {
    return spec->class_type().fields(static_cast<int>(position));
  }
  // The typed array in which many of these travel. It is unspecified if they travel as a list.
  [[nodiscard]] v1::Format format() const { return is_void ? v1::FORMAT_UINT8 : number.format(); }
  // The type's name in C, or a description of it, for error messages.
  [[nodiscard]] std::string name() const;
};

// All the types of a contract, by their indexes.
class TypeTable {
 public:
  explicit TypeTable(const v1::Contract& contract);

  // The system that the types were laid out for. Its fields are unset for 64-bit Linux.
  [[nodiscard]] const v1::Target& target() const { return target_; }
  [[nodiscard]] bool is_for_windows() const { return target_.system() == "win32"; }

  // Throws `Failure` for an index that the contract does not have.
  [[nodiscard]] const NativeType& at(uint32_t index) const;

  // An integer type of this many bytes, or void if the contract has none.
  [[nodiscard]] const NativeType& IntegerOfSize(size_t size) const;

  // Whether memory that holds `actual` may be passed where the library expects a pointer to `expected`.
  [[nodiscard]] bool Fits(const NativeType& actual, const NativeType& expected) const;
  // Whether `derived` is `base`, or inherits from it.
  [[nodiscard]] bool Derives(const NativeType& derived, const NativeType& base) const;

 private:
  enum class Progress : uint8_t { kNew, kStarted, kDone };

  // The type, after its layout has been worked out. Throws if it contains itself.
  const NativeType& LaidOut(uint32_t index);
  void LayOut(NativeType& type);
  void LayOutElements(NativeType& type, v1::Storage storage, size_t element_size, size_t element_alignment);
  void LayOutClass(NativeType& type);
  template <typename Indexes>
  void LayOutParts(NativeType& type, const Indexes& indexes);

  const v1::Target& target_;
  std::vector<NativeType> types_;
  std::vector<Progress> progress_;
};

}  // namespace outrigger
