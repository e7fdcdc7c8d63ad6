#pragma once

#include <string>

#include "outrigger/v1/contract.pb.h"
#include "values/provenance.h"

namespace outrigger {

// These name the parts of a contract for messages, as the client does.
std::string NameOfMember(const v1::Contract& contract, uint32_t member);
std::string NameOfParameter(const v1::Contract& contract, Site site);

// Says which memory the library has gone past the end of, how large that is, and what to do about it.
std::string DescribeOverrun(const v1::Contract& contract, const Provenance& provenance, size_t size);

}  // namespace outrigger
