// The support code that every generated C++ shim calls at run time. This header includes little,
// because each unit of a shim parses it.
//
// A frame owns the temporary values of one call, such as decoded arguments and encoded results.
// Each thread has a stack of them. The host opens one before a call, and leaves it once it has read
// the result.
//
// runtime.cc also keeps a registry of what belongs to each object beyond its own memory: the
// constructor arguments that it may refer to, the function that destroys it if the client
// implements it, and the shared_ptr owners that the library holds. The text of runtime.cc is part
// of the digest in every shim's manifest, so any edit there makes stored bindings stale.
#ifndef OUTRIGGER_RUNTIME_H
#define OUTRIGGER_RUNTIME_H

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <type_traits>
#include <typeinfo>
#include <utility>

#include "outrigger/v1/shim-abi.h"

#define OUTRIGGER_EXPORT extern "C" __attribute__((visibility("default")))

// These symbols are hidden, so that two shims in one process never share a frame or a host.
#pragma GCC visibility push(hidden)
namespace outrigger {

// Lets any type, a function pointer or an array too, be written before a name.
template <class T>
using Type = T;

// The base of everything that a frame can own.
struct Held {
  virtual ~Held() = default;
};

// Lets a frame own a value of any type.
template <class T>
struct Box final : Held {
  template <class... Arguments>
  explicit Box(Arguments&&... arguments) : value(std::forward<Arguments>(arguments)...) {}
  T value;
};

// `enter` opens a frame and returns its mark. `leave` destroys all that was added since that mark.
std::size_t enter();
void leave(std::size_t frame);

// Gives `held` to the open frame. If that fails, `held` is deleted.
void add_to_frame(Held* held);

// Makes a T that lives until the open frame is left.
template <class T, class... Arguments>
T& hold(Arguments&&... arguments) {
  auto* box = new Box<T>(std::forward<Arguments>(arguments)...);
  add_to_frame(box);
  return box->value;
}

// Allocates zeroed memory that lives until the open frame is left. It never returns null.
void* allocate(std::size_t size, std::size_t alignment);

template <class T>
T* allocate(std::size_t count = 1) {
  return static_cast<T*>(allocate(count * sizeof(T), alignof(T)));
}

// Opens a frame for the length of a scope.
class Frame {
 public:
  Frame() = default;
  Frame(const Frame&) = delete;
  Frame& operator=(const Frame&) = delete;
  ~Frame() { leave(start_); }

 private:
  std::size_t start_ = enter();
};

// Returns the message of the exception being handled, if it is of one particular class of the
// library. Otherwise it returns null.
using Describer = const char* (*)();

// Connects the shim to its host. `describers` ends with a null, and must never be freed.
const outrigger_shim_api* open(const outrigger_host_api* host, const Describer* describers);

// Records the type, message and cause of the exception being handled, for the host to fetch.
void record_exception();

// Ends a shim function's `catch` block: it records the exception, and returns a value that the host
// ignores.
template <class Wire>
Wire fail() {
  record_exception();
  if constexpr (!std::is_void_v<Wire>) {
    // The value is made from zero bytes, because a plain class need not have a default constructor.
    alignas(Wire) unsigned char zero[sizeof(Wire)] = {};
    return *std::launder(reinterpret_cast<Wire*>(zero));
  }
}

// Rejects a value that the client sent, by throwing std::invalid_argument.
[[noreturn]] void refuse(const char* reason);

// These count the library's references to a callback, so that the host knows when to free it.
void retain_callback(void* function);
void release_callback(void* function);
// Throws if the callback that last returned on this thread failed. On a thread of the library's own
// it does nothing, because no shim function is there to catch the exception.
void check_callback();

// The address by which an object is known, whichever of its bases it is seen as.
template <class T>
const void* identity(const T* object) {
  if constexpr (std::is_polymorphic_v<T>) {
    return dynamic_cast<const void*>(object);
  } else {
    return object;
  }
}

// Makes `object` the owner of what was added to the frame since the mark `frame`. `forget` destroys
// those values.
void attach(const void* object, std::size_t frame);
void forget(const void* object);

// An implementation is an object of a generated subclass whose methods call the client. It is
// destroyed through its own class, because an interface's destructor may be neither public nor
// virtual.
using Destroyer = void (*)(void* object);
void register_implementation(const void* object, Destroyer destroyer);
// Returns null if the object is not an implementation.
Destroyer find_implementation(const void* object);

// Makes a shared_ptr owner for an object that the host owns. When the host releases the object, its
// destruction waits until the last such owner has gone.
std::shared_ptr<const void> share(const void* object);
// Runs `destroyer(object)` now, or once no part of the `size` bytes at `start` is shared any more.
void destroy_when_unshared(void* object, Destroyer destroyer, const void* start, std::size_t size);

}  // namespace outrigger
#pragma GCC visibility pop

#endif
