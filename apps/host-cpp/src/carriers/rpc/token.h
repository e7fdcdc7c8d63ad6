#pragma once

#include <string>
#include <string_view>

namespace outrigger {

// Whether an RPC's `authorization` header carries the token. The time that this takes depends only on
// the length of the header, which the caller knows already, and so gives nothing of the token away.
inline bool CarriesToken(std::string_view authorization, const std::string& token) {
  const std::string expected = "Bearer " + token;
  // The compiler may not stop early at a volatile variable.
  volatile size_t difference = authorization.size() ^ expected.size();
  for (size_t index = 0; index < authorization.size(); ++index) {
    difference = difference | static_cast<unsigned char>(authorization[index] ^ expected[index % expected.size()]);
  }
  return difference == 0;
}

}  // namespace outrigger
