# cmake -DINPUT=<descriptor set> -DOUTPUT=<header> -P embed-descriptors.cmake writes the bytes that the reflection
# service serves as a C++ constant.
file(READ "${INPUT}" digits HEX)
file(SIZE "${INPUT}" size)
string(REGEX REPLACE ".." "\\\\x\\0" escaped "${digits}")
file(WRITE "${OUTPUT}"
  "#pragma once\n#include <string_view>\n"
  "namespace outrigger {\ninline constexpr std::string_view kDescriptorSet{\"${escaped}\", ${size}};\n}\n")
