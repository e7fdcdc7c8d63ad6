// Codecs for objects of C++ classes, which are passed by their address. See values.h.
#ifndef OUTRIGGER_OBJECTS_H
#define OUTRIGGER_OBJECTS_H

#include "outrigger/values.h"

#pragma GCC visibility push(hidden)
namespace outrigger {

// A reference to an object.
template <class T>
struct Reference {
  using Wire = T*;
  static T& raise(T* wire) {
    // A callback that has been released returns null.
    if (wire == nullptr) refuse("A C++ reference cannot be null.");
    return *wire;
  }
  static T* lower(T& object) { return __builtin_addressof(object); }
  static T* lower(T&& object) { return __builtin_addressof(object); }
};

// An object that is passed by value. The library gets a copy of the client's object, and the client
// gets a new object.
template <class T>
struct Copied {
  using Wire = T*;
  static const T& raise(T* wire) { return Reference<T>::raise(wire); }
  template <class Value>
  static T* lower(Value&& object) {
    return new T(std::forward<Value>(object));
  }
};

// Copies an object without slicing it, as the first of the `Derived` classes that it belongs to.
template <class T, class... Derived>
struct Cloned {
  using Wire = T*;
  static T* lower(const T& object) {
    T* copy = nullptr;
    ((copy = copy != nullptr ? copy : copy_of(dynamic_cast<const Derived*>(&object))), ...);
    return copy != nullptr ? copy : new T(object);
  }

 private:
  template <class Class>
  static T* copy_of(const Class* object) {
    return object == nullptr ? nullptr : new Class(*object);
  }
};

// An rvalue argument. The client's object stays alive, in its moved-from state.
template <class T>
struct Moved : Copied<T> {
  static T&& raise(T* wire) { return std::move(Reference<T>::raise(wire)); }
};

// A unique_ptr whose ownership is transferred.
template <class Pointer>
struct Unique {
  using Wire = typename Pointer::pointer;
  static Pointer raise(Wire wire) { return Pointer(wire); }
  static Wire lower(Pointer& pointer) { return pointer.release(); }
  static Wire lower(Pointer&& pointer) { return pointer.release(); }
};

// A unique_ptr whose object is only borrowed, so the temporary unique_ptr must not delete it.
template <class Pointer>
struct Lent {
  using Wire = typename Pointer::pointer;
  struct Loan {
    Pointer pointer;
    explicit Loan(Wire wire) : pointer(wire) {}
    ~Loan() { static_cast<void>(pointer.release()); }
  };
  static const Pointer& raise(Wire wire) { return hold<Loan>(wire).pointer; }
  static Wire lower(const Pointer& pointer) { return pointer.get(); }
};

// Destroys an object, whether the library's class made it or it is the client's implementation.
template <class T, class Base>
void destroy_now(void* address) {
  T* object = static_cast<T*>(address);
  void* start = const_cast<void*>(identity(object));
  if constexpr (std::is_polymorphic_v<T>) {
    if (const Destroyer destroyer = find_implementation(start)) return destroyer(start);
  }
  // The attached arguments are freed after the object, because its destructor may still use them.
  struct Forget {
    const void* object;
    ~Forget() { forget(object); }
  } const forget_afterwards{start};
  if constexpr (!std::is_void_v<Base>) delete static_cast<Base*>(object);
}

// Destroys an object that the client owns. `Base` is the class whose destructor is public, or void
// if none is.
template <class T, class Base = T>
void destroy(T* object) {
  destroy_when_unshared(object, destroy_now<T, Base>, identity(object), sizeof(T));
}

// An object by value in a cell. The client's object is moved to the library and destroyed, and the
// client gets a new one back.
template <class T>
struct Exchanged : Copied<T> {
  static T raise(T* wire) {
    T taken(std::move(Reference<T>::raise(wire)));
    destroy(wire);
    return taken;
  }
};

// Attaches the arguments that were decoded since `frame` to a new object, because it may refer to
// them.
template <class T>
T* constructed(std::size_t frame, T* object) {
  attach(identity(object), frame);
  return object;
}

// The wire value of a shared_ptr: the object, and a holder that keeps it alive until the host
// releases that.
struct SharedWire {
  void* object;
  Held* holder;
};

// A shared_ptr, of the standard library or of Boost. An object that arrives with no holder is owned
// by the host.
template <template <class> class Pointer, class T>
struct Shared {
  using Wire = SharedWire;
  using Holder = Box<Pointer<const void>>;
  static Pointer<T> raise(Wire wire) {
    if (wire.object == nullptr) return {};
    auto* object = static_cast<T*>(wire.object);
    if (wire.holder != nullptr) return Pointer<T>(static_cast<Holder*>(wire.holder)->value, object);
    if constexpr (std::is_same_v<Pointer<T>, std::shared_ptr<T>>) {
      return Pointer<T>(share(identity(object)), object);
    } else {
      return Pointer<T>(object, [share = share(identity(object))](T*) {});
    }
  }
  static Wire lower(const Pointer<T>& pointer) {
    if (!pointer) return {};
    return {const_cast<std::remove_cv_t<T>*>(pointer.get()), new Holder(pointer)};
  }
  static Wire adopt(T* object) { return lower(Pointer<T>(object, destroy<T, T>)); }
};

// Tries one derived class for `ClassType.downcast`. On success it adjusts the pointer.
template <class Base, class Derived>
bool narrow(void** object) {
  auto* derived = dynamic_cast<Derived*>(static_cast<Base*>(*object));
  if (derived != nullptr) *object = derived;
  return derived != nullptr;
}

inline const char* text_of(const char* text) { return text == nullptr ? "" : text; }

template <class String>
auto text_of(const String& text) -> decltype(text.c_str()) {
  return hold<String>(text).c_str();
}

// The body of a `Describer`, for a class that does not derive from std::exception. `read` returns
// its message.
template <class T, class Read>
const char* describe(Read read) {
  try {
    throw;
  } catch (T& error) {
    return text_of(read(error));
  } catch (...) {
    return nullptr;
  }
}

}  // namespace outrigger
#pragma GCC visibility pop

#endif
