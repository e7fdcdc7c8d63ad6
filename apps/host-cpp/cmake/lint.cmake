# The target `lint`: clang-format, and clang-tidy. It needs the `lint` preset. Nearly all of clang-tidy's time goes to
# protobuf's and gRPC's headers, so it is given many sources as one unit.
file(GLOB_RECURSE own_sources CONFIGURE_DEPENDS src/*.cpp fuzz/*.cpp)
file(GLOB_RECURSE own_headers CONFIGURE_DEPENDS src/*.h fuzz/*.h)

function(write_unit unit)
  list(TRANSFORM ARGN REPLACE ".+" "#include \"\\0\"\n" OUTPUT_VARIABLE includes)
  file(WRITE ${unit} ${includes})
endfunction()

# The two gRPC servers define the same functions, so the one on nghttp2 has a second unit, with its fuzzer.
set(nghttp2_folders "/host-cpp/(src/carriers/nghttp2|fuzz)/")
set(nghttp2_sources ${own_sources})
list(FILTER nghttp2_sources INCLUDE REGEX ${nghttp2_folders})
set(linux_sources ${own_sources})
list(FILTER linux_sources EXCLUDE REGEX "/src/platform/windows/|${nghttp2_folders}")
# The other fuzzer has a `main` of its own, and so a third unit.
set(ring_fuzzer_folder "/host-cpp/fuzz/shared-memory/")
list(FILTER nghttp2_sources EXCLUDE REGEX ${ring_fuzzer_folder})
set(ring_fuzzer_sources ${own_sources})
list(FILTER ring_fuzzer_sources INCLUDE REGEX ${ring_fuzzer_folder})
set(units whole.cpp whole-nghttp2.cpp whole-ring-fuzzer.cpp)
list(TRANSFORM units PREPEND ${PROJECT_BINARY_DIR}/)
write_unit(${PROJECT_BINARY_DIR}/whole.cpp ${linux_sources})
write_unit(${PROJECT_BINARY_DIR}/whole-nghttp2.cpp ${nghttp2_sources})
write_unit(${PROJECT_BINARY_DIR}/whole-ring-fuzzer.cpp ${ring_fuzzer_sources})

# Never built: it is here for its compile commands.
add_library(whole OBJECT EXCLUDE_FROM_ALL ${units})
target_include_directories(whole PRIVATE src)
target_link_libraries(whole PRIVATE protocol)

add_custom_target(lint
  COMMAND clang-format --dry-run --Werror ${own_sources} ${own_headers}
  COMMAND clang-tidy --quiet -p ${PROJECT_BINARY_DIR} --config-file ${PROJECT_SOURCE_DIR}/.clang-tidy ${units}
  VERBATIM)
add_dependencies(lint protocol-sources allocator-hooks-image)
