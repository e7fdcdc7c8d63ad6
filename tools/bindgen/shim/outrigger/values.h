// Codecs for values that are copied.
//
// A codec converts between one C++ type and its wire value. `Wire` is the C layout that the
// contract gives the value. `raise` decodes: it turns a wire value from the host into the C++
// value. `lower` encodes: it turns the C++ value into a wire value, whose memory belongs to the
// open frame (see runtime.h). The binder picks each codec together with its type in the contract,
// so the two cannot disagree.
#ifndef OUTRIGGER_VALUES_H
#define OUTRIGGER_VALUES_H

#include <sstream>

#include "outrigger/runtime.h"

#pragma GCC visibility push(hidden)
namespace outrigger {

template <class Codec>
using Wire = typename Codec::Wire;

// The wire value of text and of sequences: a pointer and a number of elements.
template <class Element>
struct Counted {
  Element* data;
  std::size_t count;
};

// The result of a callback that returns nothing.
struct Void {
  using Wire = void;
};

// A type that needs no conversion: a number, an enumeration, a pointer or a plain class.
template <class T>
struct Same {
  using Wire = T;
  static T raise(T wire) { return wire; }
  static T lower(const T& value) { return value; }
};

// A std::reference_wrapper, which is passed as the reference that it holds.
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

// A field that is an array of characters. Its text ends at a zero, or at the end of the array.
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

// A std::filesystem::path, which is passed as text.
template <class T>
struct Path {
  using Native = Text<typename T::string_type>;
  using Wire = typename Native::Wire;
  static T raise(Wire wire) { return T(Native::raise(wire)); }
  static Wire lower(const T& path) { return Native::lower(path.native()); }
};

// A std::chrono::duration, which is passed as its count of ticks.
template <class T>
struct Duration {
  using Wire = typename T::rep;
  static T raise(Wire count) { return T(count); }
  static Wire lower(const T& duration) { return duration.count(); }
};

// A std::chrono::time_point, which is passed as the ticks since its clock's epoch.
template <class T>
struct TimePoint {
  using Wire = typename T::rep;
  static T raise(Wire count) { return T(typename T::duration(count)); }
  static Wire lower(const T& time) { return time.time_since_epoch().count(); }
};

// A std::istream argument. The library reads the client's text through a string stream.
template <class Stream>
struct InputStream {
  using Wire = Text<std::string>::Wire;
  static std::istream& raise(Wire wire) { return hold<Stream>(Text<std::string>::raise(wire)); }
};

// A std::ostream argument. What the library writes is appended to the text in a cell.
template <class Stream>
struct OutputStream {
  using Wire = Text<std::string>::Wire;
  static Stream raise(Wire wire) { return Stream(Text<std::string>::raise(wire), Stream::ate); }
  static Wire lower(const Stream& stream) { return Text<std::string>::lower(stream.str()); }
};

// The C++ type that a codec decodes to.
template <class Codec>
using Raised = std::decay_t<decltype(Codec::raise(std::declval<Wire<Codec>>()))>;

// An argument for a const reference. The frame holds the decoded value until the result is encoded,
// because the result may point into it.
template <class Codec>
struct Constant : Codec {
  static const auto& raise(typename Codec::Wire wire) { return hold<Raised<Codec>>(Codec::raise(wire)); }
};

// As `Constant`, for a reference that is not const but whose changes cannot be copied back.
template <class Codec>
struct Mutable : Codec {
  static auto& raise(typename Codec::Wire wire) { return hold<Raised<Codec>>(Codec::raise(wire)); }
};

// A const reference that a callback returns. The value stays valid until the next callback on this
// thread returns one of the same type.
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

// A reference or a pointer to a T that the callee may change. Both `raise` and `lower` return a
// temporary, whose destructor copies the change back at the end of the expression that makes the
// call.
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
