// Codecs for the standard containers, and for whatever has the same members. See values.h.
#ifndef OUTRIGGER_CONTAINERS_H
#define OUTRIGGER_CONTAINERS_H

#include <vector>

#include "outrigger/values.h"

#pragma GCC visibility push(hidden)
namespace outrigger {

// Forwards an element of a container. It may be moved from only if the container is a temporary.
template <class Whole, class Part>
decltype(auto) part_of(Part&& part) {
  if constexpr (std::is_lvalue_reference_v<Whole>) {
    return std::forward<Part>(part);
  } else {
    return static_cast<std::remove_reference_t<Part>&&>(part);
  }
}

// Encodes each element of a range into an array that the frame owns.
template <class Element, class Range>
Wire<Element>* lower_elements(Range&& range, std::size_t count) {
  auto* data = allocate<Wire<Element>>(count);
  auto* next = data;
  for (auto&& element : range) ::new (next++) Wire<Element>(Element::lower(part_of<Range>(element)));
  return data;
}

// A vector, list, deque, set or, with `Tuple` elements, a map.
template <class T, class Element>
struct Sequence {
  using Wire = Counted<typename Element::Wire>;
  static T raise(Wire wire) {
    if constexpr (std::is_same_v<Element, Same<typename T::value_type>>) {
      return T(wire.data, wire.data + wire.count);
    } else {
      T sequence;
      for (std::size_t index = 0; index < wire.count; ++index) {
        sequence.insert(sequence.end(), Element::raise(wire.data[index]));
      }
      return sequence;
    }
  }
  template <class Value>
  static Wire lower(Value&& sequence) {
    const std::size_t count = sequence.size();
    return {lower_elements<Element>(std::forward<Value>(sequence), count), count};
  }
};

// A std::span. If its elements need no conversion, it points directly at the host's buffer.
template <class T, class Element>
struct Span : Sequence<T, Element> {
  static T raise(typename Span::Wire wire) {
    using Value = typename T::value_type;
    if (T::extent != std::size_t(-1) && T::extent != wire.count) refuse("The span has a fixed length.");
    if constexpr (std::is_same_v<Element, Same<Value>>) {
      return T(wire.data, wire.count);
    } else {
      return T(hold<std::vector<Value>>(Sequence<std::vector<Value>, Element>::raise(wire)));
    }
  }
};

// The items between an object's `begin()` and `end()`. The range may allow only one pass, so the
// array grows as it is filled.
template <class Element>
struct Items {
  using Wire = Counted<typename Element::Wire>;
  template <class Range>
  static Wire lower(Range& range) {
    Wire wire{allocate<typename Element::Wire>(), 0};
    std::size_t capacity = 1;
    for (auto&& item : range) {
      if (wire.count == capacity) {
        void* larger = allocate<typename Element::Wire>(capacity *= 2);
        wire.data =
            static_cast<decltype(wire.data)>(__builtin_memcpy(larger, wire.data, wire.count * sizeof(*wire.data)));
      }
      ::new (wire.data + wire.count++) typename Element::Wire(Element::lower(item));
    }
    return wire;
  }
};

// A std::array, or a field that is an array.
template <class T, class Element, std::size_t count>
struct Array {
  using Wire = Counted<typename Element::Wire>;
  static void assign(T& array, Wire wire) {
    if (wire.count != count) refuse("The array has a fixed length.");
    for (std::size_t index = 0; index < count; ++index) {
      if constexpr (std::is_array_v<std::remove_reference_t<decltype(array[0])>>) {
        Element::assign(array[index], wire.data[index]);
      } else {
        array[index] = Element::raise(wire.data[index]);
      }
    }
  }
  static auto raise(Wire wire) {
    T array{};
    // An empty cell or an omitted field arrives with no elements, and gives a default array.
    if (wire.count != 0) assign(array, wire);
    return array;
  }
  template <class Value>
  static Wire lower(Value&& array) {
    return {lower_elements<Element>(std::forward<Value>(array), count), count};
  }
};

// A std::optional, which is passed as a pointer that may be null.
template <class T, class Element>
struct Optional {
  using Wire = typename Element::Wire*;
  static T raise(Wire wire) { return wire == nullptr ? T() : T(Element::raise(*wire)); }
  template <class Value>
  static Wire lower(Value&& optional) {
    return optional ? &hold<typename Element::Wire>(Element::lower(part_of<Value>(*optional))) : nullptr;
  }
};

// A smart pointer to a value, which is copied as an optional is.
template <class T, class Element>
struct Boxed : Optional<T, Element> {
  static T raise(typename Boxed::Wire wire) {
    return wire == nullptr ? T() : T(new typename T::element_type(Element::raise(*wire)));
  }
  static typename Boxed::Wire lower(const T& pointer) { return Optional<T, Element>::lower(pointer); }
};

// One field of a wire struct. The index tells apart fields of the same type.
template <std::size_t index, class T>
struct Slot {
  T value;
};

// A wire struct. Its bases are laid out, and passed, as the members of a C struct would be.
template <class... Slots>
struct Record : Slots... {};

template <class T, class Indexes, class... Elements>
struct IndexedTuple;

template <class T, std::size_t... indexes, class... Elements>
struct IndexedTuple<T, std::index_sequence<indexes...>, Elements...> {
  using Wire = Record<Slot<indexes, typename Elements::Wire>...>;
  static T raise(const Wire& wire) {
    return T(Elements::raise(static_cast<const Slot<indexes, typename Elements::Wire>&>(wire).value)...);
  }
  template <class Value>
  static Wire lower(Value&& tuple) {
    using std::get;
    return {{Elements::lower(part_of<Value>(get<indexes>(tuple)))}...};
  }
};

// A pair or a tuple.
template <class T, class... Elements>
struct Tuple : IndexedTuple<T, std::index_sequence_for<Elements...>, Elements...> {};

// A std::complex, which is passed as a pair.
template <class T, class Real, class Imaginary>
struct Complex : Tuple<T, Real, Imaginary> {
  static typename Complex::Wire lower(const T& number) { return {{number.real()}, {number.imag()}}; }
};

// A map, which is passed as a sequence of pairs.
template <class T, class Key, class Value>
struct Map : Sequence<T, Tuple<std::pair<typename T::key_type, typename T::mapped_type>, Key, Value>> {};

// The wire value of one of several alternatives: its index, and a pointer to its own wire value.
struct Choice {
  std::size_t index;
  void* value;
};

// A std::variant.
template <class T, class... Alternatives>
struct Variant {
  using Wire = Choice;
  static T raise(Choice wire) {
    // An empty cell arrives with no value, and gives a default variant.
    if constexpr (std::is_default_constructible_v<T>) {
      if (wire.value == nullptr) return T();
    }
    if (wire.value == nullptr) refuse("A variant needs a value.");
    return raise_from<0, Alternatives...>(wire);
  }
  template <class Value>
  static Choice lower(Value&& variant) {
    return {variant.index(), lower_from<0, Alternatives...>(std::forward<Value>(variant))};
  }

 private:
  template <std::size_t index, class First, class... Others>
  static T raise_from(Choice wire) {
    if constexpr (sizeof...(Others) > 0) {
      if (wire.index != index) return raise_from<index + 1, Others...>(wire);
    }
    return T(std::in_place_index<index>, First::raise(*static_cast<typename First::Wire*>(wire.value)));
  }
  template <std::size_t index, class First, class... Others, class Value>
  static void* lower_from(Value&& variant) {
    if constexpr (sizeof...(Others) > 0) {
      if (variant.index() != index) return lower_from<index + 1, Others...>(std::forward<Value>(variant));
    }
    using std::get;
    return &hold<typename First::Wire>(First::lower(part_of<Value>(get<index>(variant))));
  }
};

}  // namespace outrigger
#pragma GCC visibility pop

#endif
