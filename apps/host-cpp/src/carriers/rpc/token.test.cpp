#include "carriers/rpc/token.h"

#include <doctest/doctest.h>

namespace outrigger {
namespace {

TEST_CASE("only the whole token lets an RPC in") {
  CHECK(CarriesToken("Bearer secret", "secret"));
  for (const char* header : {"", "Bearer ", "Bearer secre", "Bearer secreT", "Bearer secretBearer secret", "secret"}) {
    CHECK_FALSE(CarriesToken(header, "secret"));
  }
}

}  // namespace
}  // namespace outrigger
