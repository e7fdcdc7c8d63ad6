// How the library calls the client: through a std::function, or the virtual methods of an
// implementation.
#ifndef OUTRIGGER_CALLBACKS_H
#define OUTRIGGER_CALLBACKS_H

#include "outrigger/values.h"

#pragma GCC visibility push(hidden)
namespace outrigger {

// A function pointer that the host made for a client's function. It stays valid while any copy of
// this object exists.
class Callback {
 public:
  Callback(void* function) : function_(function) {
    if (function_ != nullptr) retain_callback(function_);
  }
  Callback(const Callback& other) : Callback(other.function_) {}
  Callback& operator=(const Callback&) = delete;
  ~Callback() {
    if (function_ != nullptr) release_callback(function_);
  }

  explicit operator bool() const { return function_ != nullptr; }

  // Encodes the arguments, calls the client and decodes its result. If the client fails, this
  // throws. Where `may_throw` is false, as in a noexcept method, it returns a zero value instead.
  template <bool may_throw, class Result, class... Parameters, class... Arguments>
  decltype(auto) call(Arguments&&... arguments) const {
    const Frame frame;
    auto* function = reinterpret_cast<Wire<Result> (*)(Wire<Parameters>...)>(function_);
    if constexpr (std::is_same_v<Result, Void>) {
      function(Parameters::lower(std::forward<Arguments>(arguments))...);
      if (may_throw) check_callback();
    } else {
      const auto answer = function(Parameters::lower(std::forward<Arguments>(arguments))...);
      if (may_throw) check_callback();
      return Result::raise(answer);
    }
  }

 private:
  void* function_;
};

// The codec for a std::function that the client supplies.
template <class T, class Result, class... Parameters>
struct Function {
  using Wire = void*;
  struct Target {
    Callback callback;
    template <class... Arguments>
    decltype(auto) operator()(Arguments&&... arguments) const {
      return callback.call<true, Result, Parameters...>(std::forward<Arguments>(arguments)...);
    }
  };
  static T raise(void* function) { return function == nullptr ? T() : T(Target{function}); }
};

// The codec for a std::function that the library returns. The client gets a handle to a copy, or
// null if the function is empty.
template <class T>
struct Callable {
  using Wire = T*;
  static T* lower(const T& function) { return function ? new T(function) : nullptr; }
};

// Makes an `Implementation`, a generated subclass of `Interface`.
template <class Interface, class Implementation>
Interface* implement(void* const* functions) {
  auto* object = new Implementation(functions);
  register_implementation(object, [](void* self) { delete static_cast<Implementation*>(self); });
  return object;
}

}  // namespace outrigger
#pragma GCC visibility pop

#endif
