#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace outrigger {

// The encoding of the library's narrow text. It is UTF-8 unless the user has named a code page. A host
// has one library, and so one such encoding.
//
// Bytes that are not valid in the code page are treated as stray bytes are in UTF-8 (see unicode.h),
// so that any text survives a round trip.
class NarrowText {
 public:
  // Call it before any text is converted. Throws `std::runtime_error` if the system lacks the code page.
  static void SetCodePage(uint32_t code_page);

  // Whether there is a code page to convert to and from.
  static bool HasCodePage() { return code_page_ != kUtf8; }

  // Converts the library's bytes to UTF-16.
  static std::string ToUtf16(std::string_view bytes);

  // Converts UTF-16 to the library's bytes. Throws `Failure` if the code
  // page lacks one of the characters.
  static std::string FromUtf16(std::string_view units);

 private:
  static constexpr uint32_t kUtf8 = 65001;
  static inline uint32_t code_page_ = kUtf8;
};

}  // namespace outrigger
