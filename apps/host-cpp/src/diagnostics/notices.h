#pragma once

#include <cstdint>
#include <string_view>

#include "platform/file.h"

namespace outrigger {

// Tells whoever started the host that it is ready, or why it is ending. A client that launched it gets
// the JSON notices that host.proto specifies. An operator gets plain lines.
class Notices {
 public:
  // A supervised host writes plain lines too, but tells its supervisor of an exception in a notice.
  // Only a launched host heeds `on_stderr`.
  Notices(bool launched, bool supervised, bool on_stderr)
      : launched_(launched),
        supervised_(supervised),
        output_(launched && on_stderr ? StandardStream::CopyOfError() : StandardStream::CopyOfOutput()) {}

  void Ready(std::string_view address) const;
  // The host could not start.
  void Failed(std::string_view cause) const;
  // The host has passed its limit on memory.
  void OutOfMemory(uint64_t resident_bytes) const;
  // The host is dying because the library went past some memory. `parameter` may be empty.
  void Overrun(std::string_view cause, std::string_view parameter) const;
  // The host is dying of a Windows exception. This does not allocate, since the heap may be corrupt.
  void Exception(uint32_t code) const;

 private:
  void Notify(std::string_view json) const;

  bool launched_;
  bool supervised_;
  StandardStream output_;
};

}  // namespace outrigger
