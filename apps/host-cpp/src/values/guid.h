#pragma once

#include <cstddef>

#include "outrigger/v1/value.pb.h"

namespace outrigger {

// Windows' `GUID` is a 32-bit number, two 16-bit numbers and eight bytes.
inline constexpr size_t kGuidSize = 16;
inline constexpr size_t kGuidAlignment = 4;

// Decodes hyphenated text, in either case and with or without braces. Throws `Failure` for other values.
void DecodeGuid(const v1::Value& value, void* address);

// Encodes the GUID that is in native memory, in lower case and without braces.
void EncodeGuid(const void* address, v1::Value& value);

}  // namespace outrigger
