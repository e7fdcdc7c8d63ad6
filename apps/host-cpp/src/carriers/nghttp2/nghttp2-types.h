#pragma once

// Conversions between nghttp2's C types and the standard library's, and owners for its objects.

#include <nghttp2/nghttp2.h>

#include <memory>
#include <new>
#include <stdexcept>
#include <string_view>

#include "values/memory.h"

namespace outrigger {

template <typename Object>
using Nghttp2Pointer = std::unique_ptr<Object, void (*)(Object*)>;

// Makes an object with one of nghttp2's `…_new` functions, which can only fail for lack of memory.
template <typename Object, typename Make, typename... Arguments>
Nghttp2Pointer<Object> MakeNghttp2(void (*destroy)(Object*), Make make, Arguments... arguments) {
  Object* object = nullptr;
  if (make(&object, arguments...) != 0) throw std::bad_alloc();
  return {object, destroy};
}

// Throws if one of nghttp2's functions has returned an error.
inline void CheckNghttp2(ssize_t result) {
  if (result < 0) throw std::runtime_error(nghttp2_strerror(static_cast<int>(result)));
}

// nghttp2 asks for writable pointers to bytes that it only reads.
inline uint8_t* OctetsOf(std::string_view bytes) { return static_cast<uint8_t*>(Offset(bytes.data(), 0)); }

// A header that refers to its name and value. nghttp2 copies both when the header is submitted.
inline nghttp2_nv HeaderField(std::string_view name, std::string_view value) {
  return {OctetsOf(name), OctetsOf(value), name.size(), value.size(), NGHTTP2_NV_FLAG_NONE};
}

}  // namespace outrigger
