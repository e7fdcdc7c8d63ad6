# The target `unit-tests`: every `*.test.cpp` beside the sources, run by doctest against the engine and the
# nghttp2 server. The published package has no such files, so a user's build needs no doctest.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS src/*.test.cpp)
if(NOT test_sources)
  return()
endif()

set(test_main ${PROJECT_BINARY_DIR}/unit-tests-main.cpp)
file(CONFIGURE OUTPUT ${test_main} CONTENT "#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN\n#include <doctest/doctest.h>\n")

add_executable(unit-tests EXCLUDE_FROM_ALL ${test_main} ${test_sources})
target_link_libraries(unit-tests PRIVATE engine nghttp2-carrier)
target_precompile_headers(unit-tests PRIVATE <outrigger/v1/host.pb.h> <doctest/doctest.h> <random> <thread>)
set_source_files_properties(${test_main} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
# The tests run for less time than it would take to optimize them.
target_compile_options(unit-tests PRIVATE -O0)
