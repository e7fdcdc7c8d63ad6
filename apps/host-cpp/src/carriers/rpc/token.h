#pragma once

#include <openssl/crypto.h>
#include <openssl/evp.h>

#include <array>
#include <string>
#include <string_view>

namespace outrigger {

// Whether an RPC's `authorization` metadata lets it in. Digests are compared, so that the time taken
// tells nothing of the token, not even its length.
inline bool IsAuthorized(const std::string& token, std::string_view authorization) {
  if (token.empty()) return true;
  using Digest = std::array<unsigned char, 32>;
  const auto hash = [](std::string_view text, Digest& digest) {
    return EVP_Digest(text.data(), text.size(), digest.data(), nullptr, EVP_sha256(), nullptr) == 1;
  };
  Digest expected{};
  Digest offered{};
  return hash("Bearer " + token, expected) && hash(authorization, offered) &&
         CRYPTO_memcmp(expected.data(), offered.data(), expected.size()) == 0;
}

}  // namespace outrigger
