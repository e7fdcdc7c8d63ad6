// What every generated C++ shim calls at run time. It includes little, since each unit of a shim parses it.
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

// Hidden, so that two shims in one process never share a frame or a host.
#pragma GCC visibility push(hidden)
namespace outrigger {

// Lets any type, a function pointer or an array too, be written before a name.
template <class T>
using Type = T;

struct Held {
  virtual ~Held() = default;
};

template <class T>
struct Box final : Held {
  template <class... Arguments>
  explicit Box(Arguments&&... arguments) : value(std::forward<Arguments>(arguments)...) {}
  T value;
};

std::size_t enter();
void leave(std::size_t frame);

// The open frame takes `held`, on failure too.
void add_to_frame(Held* held);

// Makes a T that lives until the open frame is left.
template <class T, class... Arguments>
T& hold(Arguments&&... arguments) {
  auto* box = new Box<T>(std::forward<Arguments>(arguments)...);
  add_to_frame(box);
  return box->value;
}

// Zeroed memory that lives until the open frame is left. Never null.
void* allocate(std::size_t size, std::size_t alignment);

template <class T>
T* allocate(std::size_t count = 1) {
  return static_cast<T*>(allocate(count * sizeof(T), alignof(T)));
}

class Frame {
 public:
  Frame() = default;
  Frame(const Frame&) = delete;
  Frame& operator=(const Frame&) = delete;
  ~Frame() { leave(start_); }

 private:
  std::size_t start_ = enter();
};

// Gives the text of the exception in flight if it is of one class of the library, and else null.
using Describer = const char* (*)();

// `describers` ends with a null, and is never freed.
const outrigger_shim_api* open(const outrigger_host_api* host, const Describer* describers);

// Records the exception in flight for the host.
void record_exception();

template <class Wire>
Wire fail() {
  record_exception();
  if constexpr (!std::is_void_v<Wire>) {
    // Zero bytes, since a plain class need not have a default constructor.
    alignas(Wire) unsigned char zero[sizeof(Wire)] = {};
    return *std::launder(reinterpret_cast<Wire*>(zero));
  }
}

// Throws std::invalid_argument.
[[noreturn]] void refuse(const char* reason);

void retain_callback(void* function);
void release_callback(void* function);
// Throws if the callback that last returned on this thread failed, and a shim function is there to catch it.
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

// Moves what the frame has gathered since `frame` into the keeping of `object`, until `forget`.
void attach(const void* object, std::size_t frame);
void forget(const void* object);

// An implementation is destroyed as what it is, since an interface's destructor may be neither public nor virtual.
using Destroyer = void (*)(void* object);
void register_implementation(const void* object, Destroyer destroyer);
// Null if the object is not an implementation.
Destroyer find_implementation(const void* object);

// Shares an object that the host owns. Its destruction then waits until the last share has gone.
std::shared_ptr<const void> share(const void* object);
// Runs `destroyer(object)` now, or once no part of the `size` bytes at `start` is shared any more.
void destroy_when_unshared(void* object, Destroyer destroyer, const void* start, std::size_t size);

}  // namespace outrigger
#pragma GCC visibility pop

#endif
