// Codecs for values that are copied.
//
// A codec has a `Wire` type, which is the C layout that the contract gives the value. `raise` turns
// an inbound wire into the C++ value. `lower` turns an outbound C++ value into a wire, whose memory
// belongs to the open frame. The generator picks each codec, so the contract cannot disagree with it.
#ifndef OUTRIGGER_VALUES_H
#define OUTRIGGER_VALUES_H

#include <sstream>

#include "outrigger/runtime.h"

#pragma GCC visibility push(hidden)
namespace outrigger {

template <class Codec>
using Wire = typename Codec::Wire;

template <class Element>
struct Counted {
  Element* data;
  std::size_t count;
};

struct Void {
  using Wire = void;
};

// Numbers, enumerations, pointers and plain classes.
template <class T>
struct Same {
  using Wire = T;
  static T raise(T wire) { return wire; }
  static T lower(const T& value) { return value; }
};

// A std::reference_wrapper.
template <class T, class Codec>
struct Wrapped {
  using Wire = typename Codec::Wire;
  static T raise(Wire wire) { return T(Codec::raise(wire)); }
  static Wire lower(const T& wrapper) { return Codec::lower(wrapper.get()); }
};

// A string or a view of one.
template <class T>
struct Text {
  using Unit = typename T::value_type;
  using Wire = Counted<const Unit>;
  static T raise(Wire wire) { return wire.count == 0 ? T() : T(wire.data, wire.count); }
  static Wire lower(const T& text) {
    Unit* copy = allocate<Unit>(text.size() + 1);
    if (!text.empty()) __builtin_memcpy(copy, text.data(), text.size() * sizeof(Unit));
    return {copy, text.size()};
  }
};

// A field that is an array of characters, which a zero or its capacity ends.
template <class Unit, std::size_t capacity>
struct TextField {
  using Wire = Counted<const Unit>;
  static Wire lower(const Unit* field) {
    std::size_t count = 0;
    while (count < capacity && field[count] != 0) ++count;
    return {field, count};
  }
  static void assign(Unit* field, Wire wire) {
    if (wire.count >= capacity) refuse("The text does not fit in the field.");
    for (std::size_t index = 0; index < capacity; ++index) field[index] = index < wire.count ? wire.data[index] : 0;
  }
};

template <class T>
struct Path {
  using Native = Text<typename T::string_type>;
  using Wire = typename Native::Wire;
  static T raise(Wire wire) { return T(Native::raise(wire)); }
  static Wire lower(const T& path) { return Native::lower(path.native()); }
};

template <class T>
struct Duration {
  using Wire = typename T::rep;
  static T raise(Wire count) { return T(count); }
  static Wire lower(const T& duration) { return duration.count(); }
};

template <class T>
struct TimePoint {
  using Wire = typename T::rep;
  static T raise(Wire count) { return T(typename T::duration(count)); }
  static Wire lower(const T& time) { return time.time_since_epoch().count(); }
};

// A string stream that reads the text.
template <class Stream>
struct InputStream {
  using Wire = Text<std::string>::Wire;
  static std::istream& raise(Wire wire) { return hold<Stream>(Text<std::string>::raise(wire)); }
};

// A string stream that appends to the text in a cell.
template <class Stream>
struct OutputStream {
  using Wire = Text<std::string>::Wire;
  static Stream raise(Wire wire) { return Stream(Text<std::string>::raise(wire), Stream::ate); }
  static Wire lower(const Stream& stream) { return Text<std::string>::lower(stream.str()); }
};

template <class Codec>
using Raised = std::decay_t<decltype(Codec::raise(std::declval<Wire<Codec>>()))>;

// An argument for a const reference. It outlives the call, since the result may point into it.
template <class Codec>
struct Constant : Codec {
  static const auto& raise(typename Codec::Wire wire) { return hold<Raised<Codec>>(Codec::raise(wire)); }
};

// The same for a reference that is not const, where a change cannot be copied back.
template <class Codec>
struct Mutable : Codec {
  static auto& raise(typename Codec::Wire wire) { return hold<Raised<Codec>>(Codec::raise(wire)); }
};

// A const reference that a callback returns. It lives until the next of its type on this thread.
template <class Codec>
struct Lasting : Codec {
  static const auto& raise(typename Codec::Wire wire) {
    thread_local Raised<Codec> last;
    return last = Codec::raise(wire);
  }
};

// A pointer to a value that is only read.
template <class Codec>
struct Pointed {
  using Wire = typename Codec::Wire*;
  static auto raise(Wire wire) { return wire == nullptr ? nullptr : &hold<Raised<Codec>>(Codec::raise(*wire)); }
  template <class T>
  static Wire lower(T* value) {
    return value == nullptr ? nullptr : &hold<typename Codec::Wire>(Codec::lower(*value));
  }
};

// A reference or a pointer to a T that the callee may change. Each direction gives a temporary,
// which copies the change back when the expression that holds the call ends.
template <class T, class Codec>
struct Cell {
  using Wire = typename Codec::Wire*;

  struct Argument {
    Wire wire;
    T* value;
    ~Argument() noexcept(false) {
      if constexpr (!std::is_const_v<T>) {
        if (wire != nullptr) *wire = Codec::lower(std::move(*value));
      }
    }
    T* pointer() const { return value; }
    T& reference() const {
      if (value == nullptr) refuse("A C++ reference cannot be null.");
      return *value;
    }
  };

  struct CallbackArgument {
    T* value;
    Wire wire;
    ~CallbackArgument() noexcept(false) {
      if (wire != nullptr) *value = Codec::raise(*wire);
    }
    operator Wire() const { return wire; }
  };

  static Argument raise(Wire wire) { return {wire, wire == nullptr ? nullptr : &hold<T>(Codec::raise(*wire))}; }
  static CallbackArgument lower(T& value) { return {&value, &hold<typename Codec::Wire>(Codec::lower(value))}; }
  static CallbackArgument lower(T* value) { return value == nullptr ? CallbackArgument{} : lower(*value); }
};

}  // namespace outrigger
#pragma GCC visibility pop

#endif
