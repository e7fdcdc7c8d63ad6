#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace outrigger {

// These convert between UTF-8 and one of Windows' code pages, exactly or not at all. They give nothing
// if the text is not valid, if the code page lacks one of its characters, or if the system lacks the
// code page.
std::optional<std::string> CodePageToUtf8(std::string_view bytes, uint32_t code_page);
std::optional<std::string> Utf8ToCodePage(std::string_view text, uint32_t code_page);

}  // namespace outrigger
