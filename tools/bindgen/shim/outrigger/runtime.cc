#include "outrigger/runtime.h"

#include <cxxabi.h>

#include <cstdlib>
#include <cstring>
#include <exception>
#include <map>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>
#include <typeinfo>
#include <vector>

namespace outrigger {

// What the library sees when a function of the client's throws.
struct CallbackError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

namespace {

using Holdings = std::vector<std::unique_ptr<Held>>;

const outrigger_host_api* host_api = nullptr;
const Describer* library_describers = nullptr;
thread_local Holdings holdings;
// How many calls of the host's are in progress on this thread.
thread_local std::size_t calls = 0;
thread_local const outrigger_exception* thrown = nullptr;

struct Block final : Held {
  Block(std::size_t size, std::size_t alignment)
      : alignment(std::align_val_t{alignment}), data(::operator new(size, this->alignment)) {}
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;
  ~Block() override { ::operator delete(data, alignment); }
  std::align_val_t alignment;
  void* data;
};

struct Companions {
  Holdings holdings;
  Destroyer destroyer = nullptr;
};

// What the library's shares of an object own: nothing, until the host gives the object up.
struct Bequest {
  std::shared_ptr<void> object;
};

struct Registry {
  std::mutex mutex;
  std::map<const void*, std::shared_ptr<Bequest>> shared;
  std::map<const void*, Companions> objects;
};

// Never destroyed: the library's static objects may drop an implementation after ours have gone.
Registry& registry() {
  static auto* const instance = new Registry;
  return *instance;
}

const char* held_text(std::string text) { return hold<std::string>(std::move(text)).c_str(); }

const char* current_type() {
  const std::type_info* type = abi::__cxa_current_exception_type();
  const std::unique_ptr<char, void (*)(void*)> name(abi::__cxa_demangle(type->name(), nullptr, nullptr, nullptr),
                                                    std::free);
  const std::string spelled = name ? name.get() : type->name();
  // What std::throw_with_nested or Boost throws is the library's exception in a wrapper.
  for (const std::string wrapper : {"std::_Nested_exception<", "std::__nested<", "boost::wrapexcept<"}) {
    if (spelled.compare(0, wrapper.size(), wrapper) != 0) continue;
    return held_text(
        spelled.substr(wrapper.size(), spelled.find_last_not_of(' ', spelled.size() - 2) + 1 - wrapper.size()));
  }
  return held_text(spelled);
}

template <class Number, class... Others>
std::string current_number() {
  try {
    throw;
  } catch (Number number) {
    return std::to_string(number);
  } catch (...) {
    if constexpr (sizeof...(Others) > 0) return current_number<Others...>();
    return "";
  }
}

std::string current_message() {
  try {
    throw;
  } catch (const std::exception& error) {
    return error.what();
  } catch (const std::string& text) {
    return text;
  } catch (const char* text) {
    return text == nullptr ? "" : text;
  } catch (...) {
    for (const Describer* describe = library_describers; *describe != nullptr; ++describe) {
      if (const char* text = (*describe)()) return text;
    }
    return current_number<int, unsigned, long, unsigned long, long long, unsigned long long, double>();
  }
}

std::exception_ptr current_cause() {
  try {
    throw;
  } catch (const std::nested_exception& nested) {
    return nested.nested_ptr();
  } catch (...) {
    return nullptr;
  }
}

const outrigger_exception* describe_current() {
  auto& described = hold<outrigger_exception>();
  described.type = current_type();
  described.message = held_text(current_message());
  if (const std::exception_ptr cause = current_cause()) {
    try {
      std::rethrow_exception(cause);
    } catch (...) {
      described.cause = describe_current();
    }
  }
  return &described;
}

std::size_t enter_call() {
  ++calls;
  return enter();
}

void leave_call(std::size_t frame) {
  --calls;
  leave(frame);
}

const outrigger_exception* take_exception() { return std::exchange(thrown, nullptr); }

void release_holder(void* holder) { delete static_cast<Held*>(holder); }

}  // namespace

std::size_t enter() { return holdings.size(); }

void leave(std::size_t frame) {
  while (holdings.size() > frame) {
    // Taken out first, since a destructor may call back and so use the frame.
    const std::unique_ptr<Held> last = std::move(holdings.back());
    holdings.pop_back();
  }
}

void add_to_frame(Held* held) {
  std::unique_ptr<Held> owned(held);
  holdings.push_back(std::move(owned));
}

void* allocate(std::size_t size, std::size_t alignment) {
  auto* block = new Block(size, alignment < alignof(std::max_align_t) ? alignof(std::max_align_t) : alignment);
  add_to_frame(block);
  return std::memset(block->data, 0, size);
}

const outrigger_shim_api* open(const outrigger_host_api* host, const Describer* describers) {
  static const outrigger_shim_api api{enter_call, leave_call, take_exception, release_holder};
  host_api = host;
  library_describers = describers;
  return &api;
}

void record_exception() {
  // Ending a thread unwinds it with an exception that is not C++'s, and that must go on.
  if (!std::current_exception()) throw;
  thrown = describe_current();
}

void refuse(const char* reason) { throw std::invalid_argument(reason); }

void retain_callback(void* function) { host_api->retain_callback(function); }

void release_callback(void* function) { host_api->release_callback(function); }

void check_callback() {
  const char* failure = host_api->take_callback_failure();
  // On a thread of the library's own, nothing may be there to catch it.
  if (failure != nullptr && calls > 0) throw CallbackError(failure);
}

void attach(const void* object, std::size_t frame) {
  if (holdings.size() == frame) return;
  const std::lock_guard lock(registry().mutex);
  Holdings& kept = registry().objects[object].holdings;
  for (std::size_t index = frame; index < holdings.size(); ++index) kept.push_back(std::move(holdings[index]));
  holdings.resize(frame);
}

void forget(const void* object) {
  // Declared before the lock, so that the holdings' destructors run without it.
  decltype(Registry::objects)::node_type companions;
  const std::lock_guard lock(registry().mutex);
  companions = registry().objects.extract(object);
}

void register_implementation(const void* object, Destroyer destroyer) {
  const std::lock_guard lock(registry().mutex);
  registry().objects[object].destroyer = destroyer;
}

Destroyer find_implementation(const void* object) {
  const std::lock_guard lock(registry().mutex);
  const auto found = registry().objects.find(object);
  return found == registry().objects.end() ? nullptr : found->second.destroyer;
}

std::shared_ptr<const void> share(const void* object) {
  const std::lock_guard lock(registry().mutex);
  std::shared_ptr<Bequest>& bequest = registry().shared[object];
  if (!bequest) bequest = std::make_shared<Bequest>();
  return bequest;
}

void destroy_when_unshared(void* object, Destroyer destroyer, const void* start, std::size_t size) {
  std::vector<std::shared_ptr<Bequest>> bequests;
  {
    const std::lock_guard lock(registry().mutex);
    auto& shared = registry().shared;
    const auto end = shared.lower_bound(static_cast<const char*>(start) + size);
    for (auto next = shared.lower_bound(start); next != end; next = shared.erase(next)) {
      bequests.push_back(std::move(next->second));
    }
  }
  if (bequests.empty()) return destroyer(object);
  const std::shared_ptr<void> owner(object, destroyer);
  for (const auto& bequest : bequests) bequest->object = owner;
}

}  // namespace outrigger
