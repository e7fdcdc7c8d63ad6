# cmake -DINPUT=<file> -DOUTPUT=<header> -DNAME=<constant> -P embed-file.cmake writes a file's bytes as a C++ constant.
file(READ "${INPUT}" digits HEX)
file(SIZE "${INPUT}" size)
string(REGEX REPLACE ".." "\\\\x\\0" escaped "${digits}")
file(WRITE "${OUTPUT}"
  "#pragma once\n#include <string_view>\n"
  "namespace outrigger {\ninline constexpr std::string_view ${NAME}{\"${escaped}\", ${size}};\n}\n")
