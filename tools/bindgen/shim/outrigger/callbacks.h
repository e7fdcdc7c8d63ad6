// How the library calls the client: through a std::function, or the virtual methods of an implementation.
#ifndef OUTRIGGER_CALLBACKS_H
#define OUTRIGGER_CALLBACKS_H

#include "outrigger/values.h"

#pragma GCC visibility push(hidden)
namespace outrigger {

// A function pointer of the host's, which stays alive while any copy of this does.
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

  // Where the library may not be thrown at, a failed callback answers with zero.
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

// A std::function that the library gives, as an object of its own. An empty one is null.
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
