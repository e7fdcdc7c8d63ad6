#pragma once

#include <cstdint>
#include <string>

namespace outrigger::fuzz {

// The encoded contract of a small library that is part of the fuzzer's own program. No argument that the
// contract allows makes it crash. It uses all the memory that it is given, so AddressSanitizer sees
// any that the host got wrong.
std::string EncodeFuzzedContract();

// How many calls have reached the library.
uint64_t LibraryCalls();

// Whether the library is calling one of the client's functions, and so may be waiting for the client.
bool IsLibraryCallingBack();

}  // namespace outrigger::fuzz
