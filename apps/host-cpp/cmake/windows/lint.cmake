# The target `lint` for Windows: clang-tidy, on the sources that the Linux one cannot parse, as one unit.
file(GLOB windows_sources CONFIGURE_DEPENDS src/platform/windows/*.cpp)
list(TRANSFORM windows_sources REPLACE ".+" "#include \"\\0\"\n" OUTPUT_VARIABLE includes)
set(unit ${PROJECT_BINARY_DIR}/whole-windows.cpp)
file(WRITE ${unit} ${includes})

# clang does not know where Debian keeps MinGW's C++ library.
set(system_folders ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
list(FILTER system_folders INCLUDE REGEX "/c\\+\\+")
list(APPEND system_folders ${libraries}/include ${generated})
list(TRANSFORM system_folders PREPEND -isystem)

# Windows' own interfaces pass handles as integers, and give functions and headers as untyped addresses.
set(left_out -cppcoreguidelines-pro-type-reinterpret-cast,-performance-no-int-to-ptr)

add_custom_target(lint
  COMMAND clang-tidy --quiet --config-file ${PROJECT_SOURCE_DIR}/.clang-tidy --checks=${left_out} ${unit} --
    --target=${CMAKE_SYSTEM_PROCESSOR}-w64-mingw32 -std=gnu++20 -DNDEBUG -I${PROJECT_SOURCE_DIR}/src ${system_folders}
  VERBATIM)
add_dependencies(lint protocol-sources)
