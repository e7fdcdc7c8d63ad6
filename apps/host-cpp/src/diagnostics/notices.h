#pragma once

#include <cstdint>
#include <string_view>

namespace outrigger {

// Tells whoever started the host how it fares: a parent in notices, and an operator in plain lines.
class Notices {
 public:
  explicit Notices(bool launched);

  void Ready(std::string_view address) const;
  void Failed(std::string_view cause) const;
  void Memory(uint64_t resident) const;

 private:
  void Notify(std::string_view json) const;

  bool launched_;
  // A copy of standard output, which the library may close or redirect.
  int output_;
};

}  // namespace outrigger
