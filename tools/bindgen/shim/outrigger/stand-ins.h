// Codecs for what a client may pass in place of an object: a value that converts to one, or its
// fields. See values.h.
#ifndef OUTRIGGER_STAND_INS_H
#define OUTRIGGER_STAND_INS_H

#include "outrigger/containers.h"

#pragma GCC visibility push(hidden)
namespace outrigger {

// The host's own copy of some text, which the host ends with a zero. A class may store this pointer.
// A second copy would end with the frame, however long the parameter is kept.
template <class Unit>
const Unit* c_string_of(Counted<const Unit> wire) {
  static constexpr Unit empty{};
  return wire.count == 0 ? &empty : wire.data;
}

// Text for a constructor that takes a C string. An embedded zero would cut it short, so that is
// refused.
template <class Unit>
struct Terminated {
  using Wire = Counted<const Unit>;
  static const Unit* raise(Wire wire) {
    for (std::size_t index = 0; index < wire.count; ++index) {
      if (wire.data[index] == Unit()) refuse("The text holds a zero, and is converted through a C string.");
    }
    return c_string_of(wire);
  }
};

// Text for a class that also has a constructor from a pointer and a length, which keeps embedded
// zeros.
template <class T, class Unit>
struct Measured {
  using Wire = Counted<const Unit>;
  static T raise(Wire wire) { return T(c_string_of(wire), wire.count); }
};

// An argument that is a T, or one of the `Sources` that T converts from.
template <class T, class... Sources>
struct Converted {
  using Wire = Choice;
  static const T& raise(Choice wire) {
    if (wire.value == nullptr) refuse("A C++ object cannot be null.");
    return wire.index == 0 ? **static_cast<T**>(wire.value) : convert<1, Sources...>(wire);
  }

 private:
  template <std::size_t index, class First, class... Others>
  static const T& convert(Choice wire) {
    if constexpr (sizeof...(Others) > 0) {
      if (wire.index != index) return convert<index + 1, Others...>(wire);
    }
    return hold<T>(First::raise(*static_cast<typename First::Wire*>(wire.value)));
  }
};

// As `Converted`, for a callback's result. It returns a copy, because the result must outlive the
// callback's frame.
template <class T, class... Sources>
struct Answered {
  using Wire = Choice;
  static T raise(Choice wire) { return Converted<T, Sources...>::raise(wire); }
};

// As `Converted`, for an argument that is moved from.
template <class T, class Codec>
struct Moving {
  using Wire = Choice;
  static T&& raise(Choice wire) { return std::move(const_cast<T&>(Codec::raise(wire))); }
};

template <class T, class... Sources>
struct Moving<T, Answered<T, Sources...>> {
  using Wire = Choice;
  static T raise(Choice wire) { return Moving<T, Converted<T, Sources...>>::raise(wire); }
};

// A pointer or a reference to either the client's object or a copy of plain data. The copy is
// written back after the call, unless T is const.
template <class T, class Codec>
struct Addressed {
  using Wire = Choice;
  using Copy = Cell<T, Codec>;
  static typename Copy::Argument raise(Choice wire) {
    if (wire.index == 0) return {nullptr, *static_cast<T**>(wire.value)};
    if constexpr (std::is_const_v<T>) {
      return {nullptr, &hold<T>(Codec::raise(*static_cast<typename Codec::Wire*>(wire.value)))};
    } else {
      return Copy::raise(*static_cast<typename Copy::Wire*>(wire.value));
    }
  }
};

// One field of a struct: a pointer to the member, with the codec of its type.
template <auto pointer, class Codec>
struct Member : Codec {
  template <class T>
  static auto& of(T& object) {
    return object.*pointer;
  }
};

// Implements `Data` and `Fields`.
template <class T, class Indexes, class... Members>
struct IndexedStruct;

template <class T, std::size_t... indexes, class... Members>
struct IndexedStruct<T, std::index_sequence<indexes...>, Members...> {
  struct Whole {
    using Wire = Record<Slot<indexes, typename Members::Wire>...>;
    static T raise(const Wire& wire) {
      T object{};
      ((Members::of(object) = Members::raise(static_cast<const Slot<indexes, typename Members::Wire>&>(wire).value)),
       ...);
      return object;
    }
    static Wire lower(const T& object) { return {{Members::lower(Members::of(object))}...}; }
  };

  struct Partial {
    using Wire = Record<Slot<indexes, typename Members::Wire*>...>;
    static T raise(const Wire& wire) {
      T object = T();
      (assign<Members>(object, static_cast<const Slot<indexes, typename Members::Wire*>&>(wire).value), ...);
      return object;
    }
    template <class Codec>
    static void assign(T& object, typename Codec::Wire* wire) {
      if (wire != nullptr) Codec::of(object) = Codec::raise(*wire);
    }
  };
};

// A struct that is copied field by field.
template <class T, class... Members>
struct Data : IndexedStruct<T, std::index_sequence_for<Members...>, Members...>::Whole {};

// An object literal. Its wire value has a pointer for each field, which is null if the field is
// omitted.
template <class T, class... Members>
struct Fields : IndexedStruct<T, std::index_sequence_for<Members...>, Members...>::Partial {};

}  // namespace outrigger
#pragma GCC visibility pop

#endif
