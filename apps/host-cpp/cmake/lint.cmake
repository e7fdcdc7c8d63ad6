# The target `lint`: clang-format, and clang-tidy. It needs the `lint` preset. Nearly all of clang-tidy's time goes to
# protobuf's and gRPC's headers, so it is given every source as one unit.
file(GLOB_RECURSE own_sources CONFIGURE_DEPENDS src/*.cpp)
file(GLOB_RECURSE own_headers CONFIGURE_DEPENDS src/*.h)
set(linux_sources ${own_sources})
list(FILTER linux_sources EXCLUDE REGEX "/src/platform/windows/")
list(TRANSFORM linux_sources REPLACE ".+" "#include \"\\0\"\n" OUTPUT_VARIABLE includes)
set(whole ${PROJECT_BINARY_DIR}/whole.cpp)
file(WRITE ${whole} ${includes})

# Never built: it is here for its compile command.
add_library(whole OBJECT EXCLUDE_FROM_ALL ${whole})
target_include_directories(whole PRIVATE src)
target_link_libraries(whole PRIVATE protocol)

add_custom_target(lint
  COMMAND clang-format --dry-run --Werror ${own_sources} ${own_headers}
  COMMAND clang-tidy --quiet -p ${PROJECT_BINARY_DIR} --config-file ${PROJECT_SOURCE_DIR}/.clang-tidy ${whole}
  VERBATIM)
add_dependencies(lint protocol-sources)
